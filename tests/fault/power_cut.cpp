#include "power_cut.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <random>
#include <tuple>

namespace reliquary::testing {
namespace {

namespace fs = std::filesystem;
constexpr off_t kSector = 512;

fs::path path_of(int descriptor) { return fs::path{"/proc/self/fd"} / std::to_string(descriptor); }

void put(int descriptor, off_t offset, std::string_view bytes) {
  std::ignore = ::pwrite(descriptor, bytes.data(), bytes.size(), offset);
}

}  // namespace

PowerCut::Unsynced& PowerCut::track(const fs::path& path, int flags) {
  struct stat status {};
  ::stat(path.c_str(), &status);
  Unsynced& file = files_[status.st_ino];
  if (file.descriptor < 0) file.descriptor = ::open(path.c_str(), flags);
  if (file.writes.empty()) file.size = status.st_size;
  return file;
}

void PowerCut::note_write(int descriptor, off_t offset, std::string bytes) {
  if ((::fcntl(descriptor, F_GETFL) & O_DSYNC) != 0) return;
  Unsynced& file = track(path_of(descriptor), O_RDWR);
  std::string before(bytes.size(), '\0');
  std::ignore = ::pread(file.descriptor, before.data(), before.size(), offset);
  file.writes.push_back({offset, std::move(before), std::move(bytes)});
}

void PowerCut::note_entry(const fs::path& entry, std::function<void(const fs::path&)> undo) {
  // The directory may itself be renamed, so it is remembered by a descriptor.
  Unsynced& directory = track(fs::absolute(entry).parent_path(), O_RDONLY);
  directory.undos.emplace_back([undo = std::move(undo), path = path_of(directory.descriptor) /
                                                               entry.filename()] { undo(path); });
}

void PowerCut::note_sync(int descriptor) {
  struct stat status {};
  ::fstat(descriptor, &status);
  files_[status.st_ino].writes.clear();
  files_[status.st_ino].undos.clear();
}

void PowerCut::strike(std::uint64_t seed) {
  std::mt19937_64 random{seed};
  for (auto& [inode, file] : files_) {
    if (file.writes.empty()) continue;
    for (auto write = file.writes.rbegin(); write != file.writes.rend(); ++write)
      put(file.descriptor, write->offset, write->before);
    std::ignore = ::ftruncate(file.descriptor, file.size);
    const std::uint64_t halves_kept = random() % 3;
    for (const auto& [offset, before, after] : file.writes) {
      for (off_t at = 0, end = 0; at < std::ssize(after); at = end) {
        end = (offset + at) / kSector * kSector + kSector - offset;
        const auto sector = std::string_view{after}.substr(static_cast<std::size_t>(at),
                                                           static_cast<std::size_t>(end - at));
        if (random() % 2 < halves_kept) put(file.descriptor, offset + at, sector);
      }
    }
  }
  for (auto& [inode, directory] : files_) {
    const std::size_t kept = random() % (directory.undos.size() + 1);
    for (; directory.undos.size() > kept; directory.undos.pop_back()) directory.undos.back()();
  }
}

}  // namespace reliquary::testing
