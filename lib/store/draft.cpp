#include "store/draft.h"

#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>
#include <cerrno>
#include <cstdio>

#include "base/bytes.h"
#include "base/error.h"
#include "base/hash.h"
#include "base/output_file.h"
#include "store/journal.h"
#include "store/lmdb_environment.h"
#include "store/lock_file.h"
#include "store/postgres/drafts.h"
#include "store/postgres/home.h"
#include "store/settings.h"

namespace reliquary::store {
namespace {

namespace fs = std::filesystem;
using base::Error;
using base::Fault;
using base::Path;

constexpr std::string_view kDraftPrefix = ".reliquary-draft-";

std::optional<base::File> try_claim(const Path& draft) {
  auto claim = base::File::try_open(draft, O_RDONLY | O_DIRECTORY | O_NOFOLLOW);
  if (claim && ::flock(claim->descriptor(), LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
    return std::nullopt;
  }
  return claim;
}

/// Removes a draft's directory, and its store elsewhere if that is a draft's too. If the server
/// cannot be reached, the directory is left as the means to try again.
void remove_draft(const Path& path) noexcept {
  try {
    if (const auto location = Location::of(path)) postgres::drop(*location, true, path);
  } catch (const postgres::Lost&) {
    return;
  } catch (const std::exception& error) {
    tell_user(error.what());
  }
  std::error_code ignored;
  fs::remove_all(path, ignored);
}

/// For a store whose directory has gone for good.
void drop_store(const Location& location, const Path& directory) {
  try {
    postgres::drop(location, false, directory);
  } catch (const Error& error) {
    tell_user(fmt::format("{}; the old data is still there, as {}", error.what(), location.name));
  }
}

/// Throws `busy` if anyone has a database open. For a local one, no one can while the result lives.
std::optional<base::File> exclude_users(const Path& directory) {
  if (std::error_code ignored; !fs::exists(directory / Location::kFile, ignored))
    return LockFile::exclude_users(directory);
  try {
    postgres::check_unused(Location::of(directory).value(), directory);
  } catch (Error& error) {
    if (error.fault() != Fault::busy)
      error.advise("to do without that store, move the directory aside");
    throw;
  }
  return std::nullopt;
}

void remove_abandoned_drafts(const Path& directory) {
  for (const std::string& name : entries_of(directory)) {
    if (!name.starts_with(kDraftPrefix)) continue;
    if (const auto claim = try_claim(directory / name)) remove_draft(directory / name);
  }
}

bool is_our_file(std::string_view name) {
  return name.starts_with("reliquary.") || name == "data.mdb" || name == "lock.mdb" ||
         name.starts_with(".part-");
}

/// Gives `to` the access of `from`. It goes by path: closing a descriptor would drop LMDB's locks.
void copy_access(const Path& from, const Path& to) {
  struct stat old {};
  if (::stat(from.c_str(), &old) != 0) return;
  if (::chown(to.c_str(), old.st_uid, old.st_gid) != 0)
    std::ignore = ::chown(to.c_str(), static_cast<uid_t>(-1), old.st_gid);
  fs::permissions(to, static_cast<fs::perms>(old.st_mode) & fs::perms::mask);
}

int swap_directories(const Path& one, const Path& other) {
  return ::renameat2(AT_FDCWD, one.c_str(), AT_FDCWD, other.c_str(), RENAME_EXCHANGE);
}

}  // namespace

Draft::Draft(Path destination, Replace replace)
    : destination_{std::move(destination)}, replace_{replace} {
  if (names_subschema(destination_))
    throw Error{Fault::refused, "{} names a submodel, and a database is wanted",
                destination_.native()};
  const bool replacing = check_destination();
  if (replacing) {
    destination_ = fs::canonical(destination_);
    if (replace_ == Replace::unused) exclude_users(destination_);
  }
  const Path parent = base::directory_of(destination_);
  remove_abandoned_drafts(parent);
  // Another process may take the directory for abandoned in the instant before it is claimed.
  while (!claim_ || !base::is_same_file(*claim_, path_)) {
    path_ = parent / fmt::format("{}{}", kDraftPrefix, base::to_hex(base::new_unique_id()));
    if (::mkdir(path_.c_str(), 0777) != 0) {
      throw base::system_error("create", destination_.native(), errno);
    }
    claim_ = try_claim(path_);
    if (!claim_ && errno != ENOENT && errno != EWOULDBLOCK) {
      throw base::system_error("create", destination_.native(), errno);
    }
  }
  if (replacing) restrict_directory(path_, 0);
  try {
    if (const auto uri = store_for(destination_))
      postgres::make_draft(*uri, destination_).write(path_);
  } catch (const Error&) {
    remove_draft(path_);
    throw;
  }
}

Draft::~Draft() { remove_draft(path_); }

/// Whether there is a database to replace.
bool Draft::check_destination() const {
  std::error_code ignored;
  if (!fs::exists(fs::symlink_status(destination_, ignored))) return false;
  if (!is_database(destination_) && !fs::exists(destination_ / Environment::kDataFile, ignored) &&
      !fs::exists(destination_ / Location::kFile, ignored)) {
    throw Error{Fault::refused, "{} is in the way, and is not a database", destination_.native()};
  }
  if (replace_ == Replace::never)
    throw Error{Fault::exists, "{} already exists", destination_.native()};
  for (const std::string& name : entries_of(destination_)) {
    if (is_our_file(name)) continue;
    throw Error{Fault::refused, "that would destroy {} in {}; move it out first", name,
                destination_.native()};
  }
  try {
    Settings::read(destination_);
  } catch (const Error& error) {
    // A damaged database is just what one would replace, but not one of an unknown format.
    if (error.fault() == Fault::refused) throw;
  }
  return true;
}

void Draft::copy_side_files() const {
  for (const std::string& name : entries_of(destination_)) {
    if (!name.starts_with("reliquary.") || name == LockFile::kName || name == Journal::kName ||
        name == Location::kFile)
      continue;
    base::OutputFile copy{path_ / name};
    copy.write(base::read_small_file(destination_ / name, SIZE_MAX));
    copy.commit();
  }
}

void Draft::publish() {
  const bool replacing = check_destination();
  const auto exclusion =
      replacing && replace_ == Replace::unused ? exclude_users(destination_) : std::nullopt;
  const auto fresh = Location::of(path_);
  auto old = replacing ? Location::of(destination_) : std::nullopt;
  const auto held = replace_ == Replace::held ? postgres::Home::of(destination_) : nullptr;
  // The old one is sought through the new URI, which may be another spelling of the same server.
  if (fresh && old && postgres::take_over(*fresh, *old, held.get(), destination_)) {
    Location{fresh->uri, std::exchange(old, std::nullopt)->name}.write(path_);
  } else if (fresh) {
    postgres::keep(*fresh, destination_);
  }
  if (replacing) {
    for (const std::string& name : entries_of(path_))
      copy_access(destination_ / name, path_ / name);
    copy_access(destination_, path_);
  }
  base::sync_directory(path_);
  const int status =
      replacing ? swap_directories(path_, destination_) : rename_directory(path_, destination_);
  if (status != 0) {
    const int cause = errno;
    if (fresh && fresh == Location::of(path_)) drop_store(*fresh, destination_);
    throw base::system_error(replacing ? "replace" : "create", destination_.native(), cause);
  }
  base::sync_directory(base::directory_of(destination_));
  if (!old) return;
  drop_store(*old, destination_);
  tell_user(fmt::format("{} has left {}; other copies of its directory no longer work",
                        destination_.native(), old->uri));
}

void destroy(const Path& directory) {
  require_database(directory);
  // It takes the place of an empty draft, and is swept away as one.
  const LocalOnly local;
  const Draft draft{directory, Replace::unused};
  const auto exclusion = exclude_users(draft.destination_);
  const auto location = Location::of(directory);
  if (::rename(draft.destination_.c_str(), draft.path_.c_str()) != 0)
    throw base::system_error("destroy", directory.native(), errno);
  base::sync_directory(base::directory_of(draft.destination_));
  if (location) drop_store(*location, directory);
}

}  // namespace reliquary::store
