#pragma once

#include <memory>

#include "table/database.h"
#include "table/editor.h"

namespace reliquary::table {

/// The turn to write to a database, and its next state taking shape: what a Transaction and a
/// Replay have in common. If it is destroyed before `publish`, the database is as it was.
class Workspace {
 public:
  /// Waits for the turn, and sweeps away what an unfinished writer has left. The state starts
  /// with what is in the journal.
  Workspace(const Database& database, std::size_t memory)
      : Workspace{database, database.take_turn(), memory} {}
  Workspace(const Database& database, std::unique_ptr<store::Writer> store, std::size_t memory);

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
  void trim_log(TxnNumber through) {
    head_.trimmed = std::clamp(through, head_.trimmed, head_.last.txn);
  }
  void set_standby(bool standby) { head_.standby = standby; }
  /// Makes all the transactions that were ended durable and visible, at once.
  void publish();
  /// Ends our own transaction and publishes it. A small one that closely follows another goes to
  /// the journal, and the pages that it changed stay in memory for the next.
  void commit(const Record& record, std::string_view sealed);
  std::unique_ptr<store::Writer> release() && { return std::move(store_); }

 private:
  void apply_journal();
  bool commit_to_journal(const Record& record, std::string_view sealed);

  std::unique_ptr<store::Writer> store_;
  std::shared_ptr<Database::Streak> streak_;
  Head head_;
  const Head published_{head_};
  View view_;
  std::shared_ptr<const Catalog> published_catalog_;
  PageWriter pages_;
  Editor editor_;
};

}  // namespace reliquary::table
