#include "base/output_file.h"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>

#include "base/bytes.h"
#include "base/error.h"
#include "base/hash.h"

namespace reliquary::base {
namespace {

Path temporary_name(const Path& target) {
  return directory_of(target) / fmt::format(".part-{}", to_hex(new_unique_id()));
}

bool names_a_descriptor(const Path& path) {
  return path == "/dev/stdout" || path == "/dev/stderr" || path.parent_path() == "/dev/fd";
}

}  // namespace

OutputFile::OutputFile(const Path& path, mode_t mode) : file_{create(path, mode)} {}

bool OutputFile::will_be_durable(const Path& path) {
  struct stat old {};
  return path != "-" && !names_a_descriptor(path) &&
         (::stat(path.c_str(), &old) != 0 || S_ISREG(old.st_mode));
}

File OutputFile::create(const Path& path, mode_t mode) {
  if (path == "-") return File::standard_output();
  if (!will_be_durable(path)) return File::open(path, O_WRONLY | O_APPEND);
  struct stat old {};
  const bool exists = ::stat(path.c_str(), &old) == 0;
  if (exists) mode &= old.st_mode;
  target_ = exists ? std::filesystem::canonical(path) : path;

  // A file with no name leaves nothing behind if we are killed. It is given one through /proc.
  std::optional<File> file;
  if (::access("/proc/self/fd", X_OK) == 0) {
    file = File::try_open(directory_of(target_), O_TMPFILE | O_WRONLY, mode);
  }
  if (!file) {
    temporary_ = temporary_name(target_);
    file = File::try_open(temporary_, O_WRONLY | O_CREAT | O_EXCL, mode);
  }
  if (!file) throw system_error("create", path.native(), errno);
  file->set_name(path);
  return std::move(*file);
}

OutputFile::~OutputFile() {
  if (!temporary_.empty()) ::unlink(temporary_.c_str());
}

void OutputFile::commit() {
  if (target_.empty()) return;
  file_.sync();
  if (temporary_.empty()) {
    temporary_ = temporary_name(target_);
    const std::string self = fmt::format("/proc/self/fd/{}", file_.descriptor());
    if (::linkat(AT_FDCWD, self.c_str(), AT_FDCWD, temporary_.c_str(), AT_SYMLINK_FOLLOW) != 0) {
      throw system_error("create", file_.name(), errno);
    }
  }
  if (std::rename(temporary_.c_str(), target_.c_str()) != 0) {
    throw system_error("create", file_.name(), errno);
  }
  temporary_.clear();
  sync_directory(directory_of(target_));
}

}  // namespace reliquary::base
