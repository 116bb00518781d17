#pragma once

#include "exchange/listing.h"
#include "exchange/table_loader.h"

namespace reliquary::exchange {

struct ImportRequest {
  enum class Mode : std::uint8_t { add, skip_duplicates, replace, upsert };

  base::Path database;
  std::string table;  ///< Empty for a directory with a file for each table.
  base::Path file;    ///< Or a directory of them.
  Dialect dialect;
  /// Make the table from the file, and the database if there is none. Only for `replace` and
  /// `upsert` may the table be there already.
  bool create = false;
  Mode mode = Mode::add;
  FieldChoice fields;
  std::vector<std::pair<std::string, value::Type>> types;  ///< For new columns.
  std::vector<std::string> key;  ///< The columns that rows are matched by, or a new table's key.
  /// Where bad records go, if they are not to stop the import. For a directory, a directory.
  std::optional<base::Path> rejects;
};

/// Adds files' records to tables in one transaction. Fields go to the columns of the same names;
/// other columns are left missing. An error gives its place in the file, and nothing is kept.
Imported import_files(const ImportRequest& request, const table::Options& options);

/// Reads and checks the same records, but changes nothing. For each file it shows what was guessed,
/// where the fields would go, and the first rows.
Imported preview_import(const ImportRequest& request, const table::Options& options,
                        const OpenResult& open_result);

/// Whether `name`, given in place of a table, is meant as a directory of tables.
bool names_directory_of_tables(const std::string& name);

}  // namespace reliquary::exchange
