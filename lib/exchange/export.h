#pragma once

#include "exchange/dialect.h"
#include "exchange/sql_script.h"
#include "table/database.h"

namespace reliquary::exchange {

struct ExportRequest {
  std::optional<std::string> table;  ///< With none, all of them.
  base::Path output = "-";
  Dialect dialect;
  std::optional<Sql> sql;  ///< In place of the dialect's format.
  bool is_for_spreadsheet = false;
  bool is_array = false;  ///< Of JSON.
  bool has_byte_order_mark = false;
};

/// Writes one table to a file, or all of them to an SQL script or to a directory, from one
/// snapshot. Returns the number of rows.
std::uint64_t export_tables(const table::Database& database, const ExportRequest& request);

}  // namespace reliquary::exchange
