#pragma once

#include <string>
#include <vector>

#include "table/database.h"

namespace reliquary::table {

/// Some rows that could not be saved, or one column of them.
struct Loss {
  std::string table;
  std::uint64_t rows = 0;
  value::Word first_id = 0;  ///< Their ids were from this to `last_id`.
  value::Word last_id = 0;
  std::string column;  ///< If this is set, the rows were saved with it missing.
};

/// Copies the schema, and every row that can still be read, to the new database `directory`, whose
/// indexes are built afresh and whose log starts anew.
std::vector<Loss> salvage(const Database& damaged, const base::Path& directory);

}  // namespace reliquary::table
