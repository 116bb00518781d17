#include "backup/backups.h"

#include <fcntl.h>
#include <fnmatch.h>

#include <algorithm>
#include <map>

#include "backup/archive.h"
#include "base/byte_lock.h"
#include "base/toml_fields.h"

namespace reliquary::backup {
namespace {

namespace fs = std::filesystem;
using base::Error;
using base::Fault;

constexpr std::string_view kLockFile = ".lock";
constexpr std::uint64_t kStateFormat = 1;
constexpr std::size_t kLongestState = std::size_t{1} << 20U;
constexpr std::chrono::minutes kLongestRemoval{5};

}  // namespace

bool has_archive_name(const base::Path& path) {
  const std::string name = path.filename();
  const bool has_tar =
      path.stem().extension() == ".tar" || path.extension().native().starts_with(".t");
  return !name.starts_with('.') &&
         (name.ends_with(".tar") || (has_tar && is_compressed_name(path)));
}

void Backups::read_state() {
  state_.reset();
  const base::Path path = directory_ / kStateFile;
  if (std::error_code ignored; !fs::exists(path, ignored)) return;
  const std::string text = base::read_small_file(path, kLongestState);
  const auto body = without_checksum(text);
  if (!body)
    throw Error{Fault::damaged, "{} is damaged", path.native()}.advise(
        "remove it; the archives can be used without it");
  const base::TomlFields fields{*body, path};
  if (fields.number("format") != kStateFormat)
    throw Error{Fault::refused, "{} is in a format version that this Reliquary does not know",
                path.native()};
  state_ = {fields.hex<base::UniqueId>("directory"),
            fields.hex<base::UniqueId>("database"),
            parse_lineage(fields),
            {fields.number("last_full_txn")},
            {fields.number("last_logged_txn")},
            base::Time{base::Microseconds{fields.number("checked_microseconds")}}};
}

void Backups::save(const State& state) {
  base::OutputFile file{directory_ / kStateFile};
  file.write(with_checksum(fmt::format(
      "# A directory of Reliquary archives: see reliquary-formats(5). dump --to writes this.\n"
      "format = {}\ndirectory = \"{}\"\ndatabase = \"{}\"\nhistories = \"{}\"\nlast_full_txn = "
      "{}\nlast_logged_txn = {}\nchecked_microseconds = {}\n",
      kStateFormat, base::to_hex(state.id), base::to_hex(state.database),
      lineage_text(state.lineage), state.last_full, state.last_logged,
      state.checked.time_since_epoch().count())));
  file.commit();
  state_ = state;
}

void Backups::refresh() {
  // The state is saved after an archive, so read in this order it never speaks of one not listed.
  read_state();
  std::map<base::Path, Archive> known;
  for (Archive& archive : std::exchange(archives_, {})) known.emplace(archive.path, archive);
  unreadable_.clear();
  std::error_code failure;
  for (const fs::directory_entry& entry : fs::directory_iterator{directory_, failure}) {
    std::error_code gone;
    const std::uint64_t size = entry.file_size(gone);
    if (gone || !has_archive_name(entry.path())) continue;
    const auto old = known.find(entry.path());
    try {
      archives_.push_back(
          old != known.end() && old->second.file_bytes == size
              ? std::move(old->second)
              : Archive{entry.path(), ArchiveReader{entry.path()}.manifest(), size});
    } catch (const Error& error) {
      if (error.fault() != Fault::not_found) unreadable_.push_back(error);
    }
  }
  if (failure) throw base::system_error("open", directory_.native(), failure.value());
  std::ranges::sort(archives_, {}, [](const Archive& archive) {
    return std::tie(archive.manifest.written, archive.path);
  });
  if (!state_ && !archives_.empty())
    state_ = {{}, archives_.back().manifest.database, archives_.back().manifest.lineage};
  for (const Archive& archive : archives_) {
    if (state_ && archive.manifest.database != state_->database) {
      throw Error{Fault::refused, "{} is an archive of another database than the rest",
                  archive.path.native()}
          .advise("each database needs a directory of its own");
    }
  }
}

std::optional<base::File> Backups::lock(Task task, std::chrono::milliseconds wait) const {
  base::File file = base::File::open(directory_ / kLockFile, O_RDWR | O_CREAT);
  if (!base::lock_byte(file, static_cast<std::int64_t>(task), base::Lock::exclusive,
                       base::deadline_in(wait)))
    return std::nullopt;
  return file;
}

std::optional<base::File> Backups::hold() const {
  auto file = base::File::try_open(directory_ / kLockFile, O_RDONLY);
  if (file && !base::lock_byte(*file, static_cast<std::int64_t>(Task::remove), base::Lock::shared,
                               base::deadline_in(kLongestRemoval))) {
    throw Error{Fault::busy, "old archives are being removed from {}", directory_.native()};
  }
  return file;
}

base::Path Backups::name_for(const Manifest& manifest) const {
  std::string time = base::format_moment(manifest.written);
  std::erase_if(time, [](char c) { return c == '-' || c == ':'; });
  if (manifest.kind == Manifest::Kind::full)
    return directory_ / fmt::format("full-{}-{}.tar.zst", time, manifest.last.txn);
  return directory_ /
         fmt::format("log-{}-{}-{}.tar.zst", time, manifest.after.next(), manifest.last.txn);
}

bool Backups::is_named_by_us(const base::Path& path) {
  return ::fnmatch("@(full|log)-+([0-9])T+([0-9.])Z-+([0-9-]).tar.zst", path.filename().c_str(),
                   FNM_EXTMATCH) == 0;
}

}  // namespace reliquary::backup
