#pragma once

#include "machine/context.h"

// The commands that act on whole databases, which they name.

namespace reliquary::machine {

void administer(const CreateDatabase& command, const table::Options& options);
void administer(const ExtendDatabase& command, const table::Options& options);
void administer(const DestroyDatabase& command, const table::Options& options);
void administer(const Dump& command, const table::Options& options);
void administer(const LoadDatabase& command, const table::Options& options);
/// `source` is the path that the command's source stands for.
void roll_forward(const RollForward& command, const std::string& source,
                  const table::Options& options);
/// Throws unless the archive is a log of the database.
void check_log(const LoadTransaction& command, const table::Options& options);

/// Opens a database. `system` is made if it is not there.
table::Database open_database(const base::Path& directory, const table::Options& options);

}  // namespace reliquary::machine
