#include "backup/retention.h"

#include <algorithm>
#include <ranges>

#include "backup/coverage.h"

namespace reliquary::backup {

std::vector<base::Path> expendable(const std::vector<Archive>& archives,
                                   const table::Lineage& current, std::uint64_t keep) {
  const Coverage coverage{archives, current};
  if (coverage.fulls().empty()) return {};
  std::vector<const Archive*> kept{coverage.fulls().back()};
  for (const Archive& archive : archives | std::views::reverse) {
    const bool counts = archive.is_full() && Backups::is_named_by_us(archive.path) && keep > 0;
    if (counts) --keep;
    if (counts || (archive.is_full() && !Backups::is_named_by_us(archive.path)))
      kept.push_back(&archive);
  }
  const auto is_needed = [&](const Archive& archive) {
    return std::ranges::any_of(kept, [&](const Archive* full) {
      if (archive.is_full()) return full == &archive;
      const Manifest& start = full->manifest;
      return archive.manifest.last.txn > start.last.txn &&
             last_shared(start, archive.manifest.lineage) == start.last.txn;
    });
  };
  std::vector<base::Path> paths;
  for (const bool fulls : {true, false}) {
    for (const Archive& archive : archives) {
      if (archive.is_full() == fulls && Backups::is_named_by_us(archive.path) &&
          !is_needed(archive))
        paths.push_back(archive.path);
    }
  }
  return paths;
}

}  // namespace reliquary::backup
