#pragma once

#include <map>
#include <optional>

#include "table/database.h"
#include "table/finder.h"

namespace reliquary::table {

/// One state of a database, with what has been found in it so far.
class Reading {
 public:
  explicit Reading(Snapshot snapshot) : snapshot_{std::move(snapshot)}, view_{snapshot_->view()} {}
  /// A transaction's view, which must not be used once that has changed.
  explicit Reading(View view) : view_{std::move(view)} {}

  const View& view() const { return view_; }
  bool is_of_transaction() const { return !snapshot_; }

  /// See store::Reader.
  void rest() {
    if (snapshot_) snapshot_->rest();
  }
  bool resume() { return snapshot_ && snapshot_->resume(); }

  Finder& finder(ObjectId id) {
    constexpr std::size_t kMemory = std::size_t{32} << 20U;
    const auto known = finders_.find(id);
    return known != finders_.end()
               ? known->second
               : finders_.try_emplace(id, *view_.store, view_.tree(id), kMemory).first->second;
  }

 private:
  std::optional<Snapshot> snapshot_;
  View view_;
  std::map<ObjectId, Finder> finders_;
};

}  // namespace reliquary::table
