#pragma once

#include <string>
#include <utility>
#include <vector>

#include "exchange/record_reader.h"
#include "table/database.h"

namespace reliquary::exchange {

struct ImportRequest {
  base::Path database;
  std::string table;
  base::Path file;
  Dialect dialect;
  bool create = false;  ///< Make the table from the file, and the database if there is none.
  bool skip_duplicates = false;
  std::vector<std::pair<std::string, std::string>> renames;  ///< A field, and its column.
  std::vector<std::string> ignored;
};

struct Imported {
  std::uint64_t rows = 0;
  std::uint64_t duplicates = 0;  ///< Rows that were left out.
};

/// Adds a file's records to a table in one transaction. Fields go to the columns of the same names;
/// other columns are left missing. An error gives its place in the file, and nothing is kept.
Imported import_file(const ImportRequest& request, const table::Options& options);

}  // namespace reliquary::exchange
