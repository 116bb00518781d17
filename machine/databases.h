#pragma once

#include "machine/context.h"

// The commands that act on whole databases, which they name.

namespace reliquary::machine {

void administer(const CreateDatabase& command, const table::Options& options);
void administer(const ExtendDatabase& command, const table::Options& options);
void administer(const DestroyDatabase& command, const table::Options& options);
/// Its media must be paths.
void dump_to_paths(const table::Database& database, const Dump& command);
/// What `load_database` would refuse a caller whatever the archive.
void check_may_load(const Name& database, const table::Options& options);
void load_database(const Name& database, const std::string& path, const table::Options& options);
/// `source` is the path that the command's source stands for.
void roll_forward(const RollForward& command, const std::string& source,
                  const table::Options& options);
/// Throws unless the archive is a log of the database.
void check_log(const table::Database& database, const Name& name, const std::string& path);

table::Database open_named(const Name& name, const table::Options& options);
/// Opens a database. `system` is made if it is not there.
table::Database open_database(const base::Path& directory, const table::Options& options);

}  // namespace reliquary::machine
