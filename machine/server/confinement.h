#pragma once

#include "machine/tree.h"

namespace reliquary::machine::server {

/// Throws `refused` unless each database that a host's command names is directly in the directory
/// that is served; or if the command would destroy `system`.
void confine(const Command& command);

}  // namespace reliquary::machine::server
