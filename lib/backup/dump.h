#pragma once

#include "backup/manifest.h"
#include "table/database.h"

namespace reliquary::backup {

// Both work from one snapshot, so writers go on meanwhile. `path` may be "-". A file appears whole
// and durable or not at all, and is no more readable than the database.

/// All of a database but its log.
Manifest dump_full(const table::Database& database, const base::Path& path);

/// All the log that the database still holds. With `trim`, the file is then read back, and if it is
/// sound those transactions are removed from the database.
Manifest dump_log(const table::Database& database, const base::Path& path, bool trim);

}  // namespace reliquary::backup
