#pragma once

#include <optional>
#include <vector>

#include "base/task.h"
#include "table/log.h"

namespace reliquary::table {

/// Writes one transaction's changes to the log, a part at a time, so that they need not fit in
/// memory. Parts count for nothing until a head that knows of their transaction is committed.
class LogWriter {
 public:
  LogWriter(store::Writer& store, TxnNumber txn) : store_{store}, txn_{txn} {}

  void add(const Change& change);
  /// Writes the last part, and returns the digests of all.
  std::vector<base::Digest> finish();

  /// Sets the one savepoint here, giving up the one before.
  void set_savepoint();
  void roll_back();

  /// Of the changes that stand, before compression.
  std::uint64_t bytes() const { return bytes_; }

 private:
  /// A part that is being compressed and hashed on any core.
  struct Packing {
    base::Bytes changes;
    std::string part;
    base::Digest digest{};
    base::Task task;
  };

  void start_part();
  void finish_part();
  void store_part(const std::string& part, const base::Digest& digest);

  store::Writer& store_;
  TxnNumber txn_;
  base::Bytes pending_;
  Packing packing_;
  std::vector<base::Digest> parts_;
  std::uint64_t bytes_ = 0;
  std::uint64_t bytes_at_savepoint_ = 0;
  std::size_t saved_parts_ = 0;
  std::size_t saved_bytes_ = 0;
  base::Bytes saved_pending_;  ///< What was pending at the savepoint, once a part has taken it.
};

}  // namespace reliquary::table
