#pragma once

#include "backup/target.h"
#include "cli/command.h"

namespace reliquary::cli {

/// Adds --until, --until-txn and --history.
const backup::Target& recovery_target(Command& command);

table::TxnNumber parse_txn(const std::string& text);

/// Says where a restore of `database` got to, with a warning if that is short of the target.
void report_restored(const Command& command, const base::Path& database,
                     const backup::Restored& restored, const backup::Target& target);

}  // namespace reliquary::cli
