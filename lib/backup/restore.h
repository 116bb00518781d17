#pragma once

#include "backup/log_chain.h"
#include "table/database.h"

namespace reliquary::backup {

/// Makes the database `directory` from a full dump. It is built to one side and appears in one
/// step, in place of an existing database only if `replace` is set. A dump that is later than
/// `target` is refused.
Restored load(const base::Path& archive, const base::Path& directory, bool replace,
              const Target& target, const table::Options& options);

/// Applies the transactions that follow the database's last, up to `target`: all of them, or if
/// anything is wrong, none.
Restored roll_forward(const table::Database& database, LogChain chain, const Target& target);

}  // namespace reliquary::backup
