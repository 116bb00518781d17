#pragma once

#include <optional>
#include <string>
#include <vector>

#include "exchange/listing.h"
#include "table/database.h"

namespace reliquary::backup {

struct Verdict {
  std::vector<std::string> problems;
  std::optional<exchange::Listing>
      spans;  ///< For a directory: what its sound archives can restore.
};

/// Reads all of a database, an archive or a directory of archives. With `restore`, it also restores
/// the latest state in $TMPDIR, and verifies that.
Verdict verify(const std::string& source, bool restore, const table::Options& options);

}  // namespace reliquary::backup
