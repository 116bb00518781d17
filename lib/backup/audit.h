#pragma once

#include <optional>
#include <string>
#include <vector>

#include "backup/log_chain.h"
#include "exchange/row_writer.h"

namespace reliquary::backup {

/// Which changes to show. Both times are included.
struct AuditFilter {
  std::optional<std::string> table;
  std::optional<std::string> user;
  std::optional<base::Time> since;
  std::optional<base::Time> until;
  std::optional<table::TxnNumber> txn;
};

/// Writes a row for each changed row, and for each change to the schema, in the order that they
/// were made; or with `summary`, a row that counts them for each transaction.
void audit(LogChain& chain, const AuditFilter& filter, bool summary,
           const exchange::OpenResult& open_result);

}  // namespace reliquary::backup
