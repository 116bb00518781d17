#pragma once

#include "backup/log_chain.h"
#include "table/database.h"

namespace reliquary::backup {

/// Makes the database `directory` from a full dump; or from a directory of archives, by the latest
/// full dump that is not past `target` and the logs after it. It is built to one side, and appears
/// in one step or not at all.
Restored load(const std::string& source, const base::Path& directory, store::Replace replace,
              const Target& target, const table::Options& options);

/// What becomes of a database's being a standby, which only rolling forward can change.
enum class Standby : std::uint8_t { unchanged, become, promote };

/// Applies the transactions that follow the database's last, up to `target`: all of them, or if
/// anything is wrong, none.
Restored roll_forward(const table::Database& database, LogChain& chain, const Target& target,
                      Standby standby = Standby::unchanged);

/// Makes the database a standby, and keeps rolling it forward until it is promoted or reaches
/// `target`. `report` is told of each advance.
void follow(const table::Database& database, LogChain& chain, const Target& target,
            const std::function<void(const Restored&)>& report);

}  // namespace reliquary::backup
