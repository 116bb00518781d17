#pragma once

#include <optional>
#include <string>
#include <vector>

#include "backup/log_source.h"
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
/// were made. Returns warnings about what it could not show.
std::vector<std::string> audit(LogSource& source, const AuditFilter& filter,
                               const exchange::OpenResult& open_result);

}  // namespace reliquary::backup
