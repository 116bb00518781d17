#pragma once

#include <string>
#include <vector>

#include "table/database.h"

namespace reliquary::table {

/// Reads all of a database, and returns what is wrong with it: failed checksums, rows that break
/// their table's rules, indexes that differ from their rows, members with no owner, and breaks in
/// the log's chain.
std::vector<std::string> verify(const Snapshot& snapshot, const base::Progress& progress);

}  // namespace reliquary::table
