#pragma once

#include <cstdint>

#include "backup/net_changes.h"
#include "base/output_file.h"

namespace reliquary::idl {

/// Writes the IDL that reverses a transaction. Where a later one conflicts, or IDL cannot say what
/// is needed, it writes a comment instead. Returns the number of those.
std::uint64_t write_undo(const backup::NetChanges& changes, base::OutputFile& out);

}  // namespace reliquary::idl
