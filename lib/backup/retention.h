#pragma once

#include <vector>

#include "backup/backups.h"

namespace reliquary::backup {

/// The archives that can go if the `keep` newest full dumps are to stay: the older ones, and the
/// logs that none that stays could be rolled forward with. The newest full dump of `current` always
/// stays, as do files that we did not name. Removing them in this order never leaves a gap.
std::vector<base::Path> expendable(const std::vector<Archive>& archives,
                                   const table::Lineage& current, std::uint64_t keep);

}  // namespace reliquary::backup
