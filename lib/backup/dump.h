#pragma once

#include <optional>
#include <vector>

#include "backup/manifest.h"
#include "table/database.h"

// A dump works from one snapshot, so writers go on meanwhile. Its file appears whole and durable or
// not at all, and is no more readable than the database.

namespace reliquary::backup {

/// An archive that is about to be written.
class Dump {
 public:
  /// All of a database but its log. `snapshot` must outlive the dump.
  static Dump full(const table::Database& database, const table::Snapshot& snapshot);
  /// Its log after `after`, or all that is left of it.
  static Dump log(const table::Database& database, const table::Snapshot& snapshot,
                  table::TxnNumber after = {});

  const Manifest& manifest() const { return manifest_; }
  void label(std::string text) { manifest_.label = std::move(text); }
  void date_after(base::Time time) {
    manifest_.written = std::max(manifest_.written, time + base::Microseconds{1});
  }
  /// `path` may be "-". With `check`, the file is then read from the disk and checked.
  void write(const base::Path& path, bool check) const;

 private:
  using WriteFrame = std::function<void(std::string_view)>;

  Dump(const table::Database& database, Manifest manifest,
       std::function<void(const WriteFrame&)> frames);

  const table::Database& database_;
  Manifest manifest_;
  std::function<void(const WriteFrame&)> frames_;
};

Manifest dump_full(const table::Database& database, const base::Path& path);
/// With `trim`, what was archived is then removed from the database, unless a directory needs it.
Manifest dump_log(const table::Database& database, const base::Path& path, bool trim);

struct DumpToRequest {
  base::Path directory;
  Manifest::Kind kind = Manifest::Kind::full;
  std::optional<std::uint64_t> keep;  ///< How many full dumps, with the logs that they need.
  bool new_history = false;           ///< Whether the directory may change the history it follows.
  bool dry_run = false;               ///< Only list what `keep` would remove.
};

struct DumpedTo {
  std::optional<base::Path> written;  ///< None if there was no log to archive.
  std::vector<base::Path> removed;
};

/// Adds a full dump, or the log that it lacks, to a directory of archives. After a log dump, it
/// throws if the directory cannot restore the database as it is now.
DumpedTo dump_to(const table::Database& database, const DumpToRequest& request);

/// Reads all of an archive from the disk, and throws `damaged` if it is.
void read_back(const base::Path& path, const base::Progress& progress);

}  // namespace reliquary::backup
