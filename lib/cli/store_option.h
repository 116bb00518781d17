#pragma once

#include "cli/command.h"
#include "store/location.h"

namespace reliquary::cli {

/// The option --store, for a command that makes databases.
inline void add_store_option(Command& command) {
  command.add({"--store", "URI", "keep a new database in PostgreSQL; or local",
               Parameter::Count::optional, store::choose_store});
}

}  // namespace reliquary::cli
