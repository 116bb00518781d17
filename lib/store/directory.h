#pragma once

#include <optional>
#include <string_view>

#include "base/file.h"

namespace reliquary::store {

/// The directory that users mean by `name`, whether or not it exists. `.db` is added where it is
/// left off, and a bare name is in $RELIQUARY_HOME if that is set.
base::Path locate(std::string_view name);

/// Whether a path that `locate` gave is that of a subschema, NAME.dsm.
inline bool names_subschema(const base::Path& path) { return path.extension() == ".dsm"; }

bool is_database(const base::Path& directory);
/// Throws `not_found`, with the likeliest reason, unless `directory` is a database.
void require_database(const base::Path& directory);

/// The mode for a file that holds a database's data: readable by no one who cannot read that.
mode_t file_mode(const base::Path& directory);
/// Throws `refused` if writing `file` would put it in a database's own directory.
void refuse_inside(const base::Path& directory, const base::Path& file);

/// Shuts a directory to the group and to others, unless a file of `mode` would be readable to them.
void restrict_directory(const base::Path& directory, mode_t mode);
/// The bytes that a database takes.
std::uint64_t size_of(const base::Path& directory);

/// Whether a new database may take the place of one that is there.
enum class Replace : std::uint8_t {
  never,
  unused,  ///< If no one has it open.
  held,    ///< The caller has it open, and has excluded all others.
};
inline Replace replace_if(bool force) { return force ? Replace::unused : Replace::never; }

/// The directory of a database that is being made. It is hidden beside its destination until it is
/// published, and is removed if it never is: by the next Draft there, if this process is killed.
class Draft {
 public:
  /// Throws `exists` if something is at `destination`, unless it is a database to `replace`.
  Draft(base::Path destination, Replace replace);
  Draft(const Draft&) = delete;
  Draft& operator=(const Draft&) = delete;
  ~Draft();

  const base::Path& path() const { return path_; }
  /// Copies the settings, and the like, from the database that is to be replaced.
  void copy_side_files() const;
  /// Moves the directory into place in one durable step, with the permissions of any that it
  /// replaces. Throws `busy` if the database that it would replace is open.
  void publish();

 private:
  friend void destroy(const base::Path& directory);
  bool check_destination() const;

  base::Path destination_;
  Replace replace_;
  base::Path path_;
  std::optional<base::File> claim_;  ///< Locked while the draft is alive.
};

/// Removes a database in one durable step. Throws `busy` if it is open.
void destroy(const base::Path& directory);

}  // namespace reliquary::store
