#pragma once

#include "table/reading.h"
#include "table/transaction.h"

namespace reliquary::table {

/// A database as a program uses it, a call at a time. Outside a transaction each call sees the
/// latest commit. If it is destroyed in one, that is rolled back.
class Client {
 public:
  explicit Client(Database database) : database_{std::move(database)} {}
  Client(const Client&) = delete;
  Client& operator=(const Client&) = delete;
  ~Client();

  const Database& database() const { return database_; }

  /// Starts a call's reading. True if that is a new one: what the last had found is then gone.
  bool look();
  /// Only between `look` and the next change or `rest`.
  Reading& reading() { return *reading_; }
  /// The number of readings so far, by which the one that something was found in can be known.
  std::uint64_t readings() const { return readings_; }
  /// Whether `look` would keep the reading. It is quicker than that, and may say no when in doubt.
  bool is_unchanged() const {
    return reading_ && (is_in_transaction() || reading_->view().store->is_latest());
  }
  /// Makes the next reading a new one.
  void forget() { reading_.reset(); }
  /// See store::Reader.
  void confirm() const;
  /// Ends a call.
  void rest() {
    if (std::exchange(has_looked_, false) && reading_ && !is_in_transaction()) reading_->rest();
  }

  /// One that only reads keeps what `look` has just seen.
  void begin(bool updates);
  /// Either way, the transaction is over.
  void end(bool commits);
  bool is_in_transaction() const { return transaction_ || holds_snapshot_; }
  bool is_updating() const { return transaction_ != nullptr; }

  /// Runs a statement, in a transaction that updates. It is quicker if it `is_sure`: if no rule can
  /// refuse the work once that has changed anything.
  void change(const std::function<void()>& work, bool is_sure = false);
  /// For that work.
  Transaction& transaction() { return *transaction_; }

 private:
  Database database_;
  std::unique_ptr<Transaction> transaction_;
  bool holds_snapshot_ = false;
  bool has_looked_ = false;
  std::optional<Reading> reading_;
  std::uint64_t readings_ = 0;
};

}  // namespace reliquary::table
