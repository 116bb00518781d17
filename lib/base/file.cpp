#include "base/file.h"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <utility>

#include "base/error.h"
#include "base/standard_streams.h"

namespace reliquary::base {
namespace {

/// Makes a read or write call, again if a signal interrupts it, and returns the bytes moved.
template <class Call>
std::size_t transfer(std::string_view action, std::string_view name, Call call) {
  for (;;) {
    const ssize_t moved = call();
    if (moved >= 0) return static_cast<std::size_t>(moved);
    if (errno != EINTR) throw system_error(action, name, errno);
  }
}

}  // namespace

std::optional<File> File::try_open(const Path& path, int flags, mode_t mode) {
  std::string name = path.string();
  const int descriptor = clear_of_standard_streams(::open(path.c_str(), flags | O_CLOEXEC, mode));
  if (descriptor < 0) return std::nullopt;
  return File{descriptor, std::move(name)};
}

File File::open(const Path& path, int flags, mode_t mode) {
  if (auto file = try_open(path, flags, mode)) return std::move(*file);
  throw system_error((flags & O_CREAT) != 0 ? "create" : "open", path.native(), errno);
}

File File::copy_of(int descriptor, std::string name) {
  const int copy = ::fcntl(descriptor, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
  if (copy < 0) throw system_error("open", name, errno);
  return {copy, std::move(name)};
}

File File::input(const Path& path) {
  return path == "-" ? copy_of(STDIN_FILENO, "<stdin>") : open(path, O_RDONLY);
}

File File::standard_output() { return copy_of(STDOUT_FILENO, "standard output"); }

namespace {
thread_local Path chosen_scratch_directory;
}  // namespace

void choose_scratch_directory(const Path& directory) { chosen_scratch_directory = directory; }

Path scratch_directory() {
  if (!chosen_scratch_directory.empty()) return chosen_scratch_directory;
  const char* chosen = std::getenv("TMPDIR");
  return chosen != nullptr && *chosen != '\0' ? chosen : "/tmp";
}

File File::scratch() {
  const std::string directory = scratch_directory();
  std::string path = directory + "/reliquary-XXXXXX";
  const int descriptor = clear_of_standard_streams(::mkostemp(path.data(), O_CLOEXEC));
  if (descriptor < 0) throw system_error("create a scratch file in", directory, errno);
  ::unlink(path.c_str());
  return {descriptor, "a scratch file in " + directory};
}

File::File(File&& other) noexcept
    : descriptor_{std::exchange(other.descriptor_, -1)}, name_{std::move(other.name_)} {}

File& File::operator=(File&& other) noexcept {
  std::swap(descriptor_, other.descriptor_);
  std::swap(name_, other.name_);
  return *this;
}

File::~File() {
  if (descriptor_ >= 0) ::close(descriptor_);
}

std::size_t File::read(std::span<char> into) {
  return transfer("read", name_, [&] { return ::read(descriptor_, into.data(), into.size()); });
}

std::size_t File::read_at(std::uint64_t offset, std::span<char> into) const {
  std::size_t total = 0;
  while (total < into.size()) {
    const std::size_t moved = transfer("read", name_, [&] {
      return ::pread(descriptor_, into.data() + total, into.size() - total,
                     static_cast<off_t>(offset + total));
    });
    if (moved == 0) break;
    total += moved;
  }
  return total;
}

void File::write(std::string_view bytes) {
  while (!bytes.empty()) {
    bytes.remove_prefix(
        transfer("write", name_, [&] { return ::write(descriptor_, bytes.data(), bytes.size()); }));
  }
}

void File::write_at(std::uint64_t offset, std::string_view bytes) {
  while (!bytes.empty()) {
    const std::size_t moved = transfer("write", name_, [&] {
      return ::pwrite(descriptor_, bytes.data(), bytes.size(), static_cast<off_t>(offset));
    });
    bytes.remove_prefix(moved);
    offset += moved;
  }
}

void File::sync() {
  if (::fsync(descriptor_) != 0) throw system_error("write", name_, errno);
}

void File::share_like(const struct stat& model, mode_t mode) const {
  if (::fchown(descriptor(), model.st_uid, model.st_gid) != 0)
    std::ignore = ::fchown(descriptor(), static_cast<uid_t>(-1), model.st_gid);
  ::fchmod(descriptor(), mode);
}

struct stat File::status() const {
  struct stat status {};
  if (::fstat(descriptor_, &status) != 0) throw system_error("examine", name_, errno);
  return status;
}

bool File::is_terminal() const { return ::isatty(descriptor_) == 1; }

std::string read_small_file(const Path& path, std::size_t limit) {
  const File file = File::open(path, O_RDONLY);
  const auto size = static_cast<std::size_t>(file.status().st_size);
  if (size > limit) throw Error{Fault::limit, "{} is longer than {} bytes", file.name(), limit};
  std::string text(size, '\0');
  text.resize(file.read_at(0, text));
  return text;
}

void sync_directory(const Path& directory) { File::open(directory, O_RDONLY | O_DIRECTORY).sync(); }

Path directory_of(const Path& path) { return path.has_parent_path() ? path.parent_path() : "."; }

bool is_same_file(const File& file, const Path& path) {
  const struct stat open = file.status();
  struct stat named {};
  return ::stat(path.c_str(), &named) == 0 && named.st_dev == open.st_dev &&
         named.st_ino == open.st_ino;
}

}  // namespace reliquary::base
