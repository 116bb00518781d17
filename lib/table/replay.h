#pragma once

#include <cstdint>

#include "base/error.h"
#include "table/workspace.h"

namespace reliquary::table {

/// Applies logged transactions to a database, which keeps their records as they are. However many
/// there are, they take effect together at `commit` or not at all. It holds the turn to write.
class Replay {
 public:
  explicit Replay(const Database& database);

  /// With what has been applied so far.
  const Head& head() const { return workspace_.head(); }

  /// Applies `record`, the current one of `log`, which must be for the next transaction. Throws
  /// `refused` if it belongs to another history or was not logged.
  void apply(const Record& record, LogReader& log);
  /// A standby refuses all writing but a Replay's.
  void set_standby(bool standby);
  void commit();

 private:
  Workspace workspace_;
  std::string name_;
  base::Progress progress_;
  bool changed_ = false;
};

/// The error for a log whose transaction `txn` shows that it has parted from a database's history.
base::Error forked_history(std::string_view log, std::string_view database, TxnNumber txn);

}  // namespace reliquary::table
