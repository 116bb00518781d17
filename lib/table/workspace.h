#pragma once

#include <memory>

#include "table/database.h"
#include "table/editor.h"

namespace reliquary::table {

/// The turn to write to a database, and its next state taking shape: what a Transaction and a
/// Replay have in common. If it is destroyed before `publish`, the database is as it was.
class Workspace {
 public:
  /// Waits for the turn, and sweeps away what an unfinished writer has left.
  Workspace(const Database& database, std::size_t memory);

  const View& view() const { return view_; }
  const Head& head() const { return head_; }
  store::Writer& store() { return *store_; }
  Editor& editor() { return editor_; }

  /// Sets the one savepoint, and returns the state at it, for `roll_back`.
  View set_savepoint();
  void roll_back(const View& saved);
  /// The state now, which can be read until the next savepoint.
  View freeze() {
    pages_.freeze();
    return view_;
  }

  /// Ends a transaction with its record, whose parts must be in the store already.
  void add_record(const Record& record, std::string_view sealed, bool is_own);
  void set_standby(bool standby) { head_.standby = standby; }
  /// Makes all the transactions that were ended durable and visible, at once.
  void publish();

 private:
  std::unique_ptr<store::Writer> store_;
  Head head_;
  View view_;
  std::shared_ptr<const Catalog> published_catalog_;
  PageWriter pages_;
  Editor editor_;
};

}  // namespace reliquary::table
