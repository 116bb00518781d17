#pragma once

#include <optional>
#include <string>

#include "table/head.h"

namespace reliquary::backup {

/// How far to restore: up to and including a moment or a transaction, or with neither, all the way.
struct Target {
  std::optional<base::Time> time;
  std::optional<table::TxnNumber> txn;
  std::string history;  ///< The start of the identity of the history to follow; or empty.

  bool is_set() const { return time || txn; }
  /// Whether the transaction stamped goes beyond the target.
  bool is_before(const table::Stamp& stamp) const {
    return (time && *time < stamp.time) || (txn && *txn < stamp.txn);
  }
  /// Whether the transaction stamped is the last one wanted, or later.
  bool is_met_by(const table::Stamp& stamp) const { return is_before(stamp) || txn == stamp.txn; }

  std::string describe() const {
    return txn ? fmt::format("transaction {}", *txn)
               : base::format_local(time.value_or(base::Time{}));
  }
};

/// Where a restore got to.
struct Restored {
  table::Stamp reached;
  std::uint64_t applied = 0;  ///< Transactions, from logs.
  bool fell_short = false;    ///< Whether what there was to restore from ended before the target.
};

/// "transaction 12, of 2026-01-31 09:05:00.25 +01:00".
inline std::string describe(const table::Stamp& stamp) {
  return fmt::format("transaction {}, of {}", stamp.txn, base::format_local(stamp.time));
}

}  // namespace reliquary::backup
