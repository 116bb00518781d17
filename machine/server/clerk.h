#pragma once

#include "machine/server/frames.h"
#include "table/database.h"

namespace reliquary::machine::server {

/// What the server takes from the relation `configure`.
struct Configuration {
  std::int64_t monitor_minutes = 0;
  std::int64_t dbins = 256;
};

/// The life of the process that reads and writes `system` for the server, which can then go on
/// while someone else has the turn to write there. It says first how the server is configured.
void serve_as_clerk(FrameLine& server, const table::Options& options);

}  // namespace reliquary::machine::server
