#pragma once

#include <optional>
#include <string>
#include <vector>

#include "backup/manifest.h"
#include "base/error.h"
#include "base/file.h"

namespace reliquary::backup {

struct Archive {
  base::Path path;
  Manifest manifest;
  std::uint64_t file_bytes = 0;

  bool is_full() const { return manifest.kind == Manifest::Kind::full; }
};

bool has_archive_name(const base::Path& path);

/// A directory of one database's archives, as it was when it was last listed.
class Backups {
 public:
  static constexpr std::string_view kStateFile = "backups.toml";

  /// What `dump --to` keeps beside the archives. With it, even the loss of the newest is noticed.
  struct State {
    base::UniqueId id{};  ///< The directory's own: two disks may take turns at one path.
    base::UniqueId database{};
    table::Lineage lineage;  ///< The history that it follows.
    table::TxnNumber last_full;
    table::TxnNumber last_logged;
    base::Time checked;  ///< When a log dump last found that there was nothing new.
  };

  /// What may be done to the directory by only one process at a time.
  enum class Task : std::uint8_t { full_dump, log_dump, change_state, remove };

  /// Nothing is read until `refresh`.
  explicit Backups(base::Path directory) : directory_{std::move(directory)} {}
  /// Lists the archives again. Only the manifests of new ones are read.
  void refresh();

  const base::Path& directory() const { return directory_; }
  /// In the order that they were written.
  const std::vector<Archive>& archives() const { return archives_; }
  /// What is wrong with each file that looks like an archive and has no readable manifest.
  const std::vector<base::Error>& unreadable() const { return unreadable_; }
  /// As it was saved; or for archives put together by hand, as the newest of them suggests.
  const std::optional<State>& state() const { return state_; }
  void save(const State& state);

  /// The lock for a task, or nothing if it is not to be had in time.
  std::optional<base::File> lock(Task task, std::chrono::milliseconds wait) const;
  /// Keeps archives from being removed while the result lives.
  std::optional<base::File> hold() const;

  /// The name for a new archive: among those of its kind, names sort by time.
  base::Path name_for(const Manifest& manifest) const;
  static bool is_named_by_us(const base::Path& path);

 private:
  void read_state();

  base::Path directory_;
  std::vector<Archive> archives_;
  std::vector<base::Error> unreadable_;
  std::optional<State> state_;
};

}  // namespace reliquary::backup
