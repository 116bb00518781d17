#pragma once

#include <cstdint>
#include <string>

namespace reliquary::backup {

enum class SourceKind : std::uint8_t { database, archive, backups };

/// What a user means by a name that could be a database, an archive or a directory of archives.
SourceKind kind_of(const std::string& name);

}  // namespace reliquary::backup
