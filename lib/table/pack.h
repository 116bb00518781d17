#pragma once

#include "table/database.h"

namespace reliquary::table {

/// Rewrites a database with full blocks and no free space, beside itself, and swaps the two in one
/// step. Its rows keep their ids, and its log and history are unchanged. It waits for all others to
/// close the database, and keeps them out meanwhile.
void pack(const base::Path& directory, const Options& options);

}  // namespace reliquary::table
