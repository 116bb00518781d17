// Preloaded into a command, this numbers its writes, syncs and changes to directories under
// $FAULT_ROOT, and spoils number $FAULT_AT as $FAULT says:
//
//   error   it fails with EIO
//   full    it and every later one that needs space fail with ENOSPC, the first write half done
//   cut     the power fails there; or, if there are fewer, just after the command has ended
//
// If it reaches that number it creates the file $FAULT_ROOT.struck.

#include <dlfcn.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <sys/uio.h>
#include <unistd.h>

#include <cerrno>
#include <cstdarg>
#include <cstdio>
#include <cstdlib>
#include <mutex>
#include <span>
#include <tuple>
#include <utility>

#include "power_cut.h"

#define REAL(name) reinterpret_cast<decltype(&(name))>(::dlsym(RTLD_NEXT, #name))

namespace {

namespace fs = std::filesystem;
constexpr int kCutStatus = 99;

std::string variable(const char* name) {
  const char* value = std::getenv(name);
  return value != nullptr ? value : "";
}

struct Injector {
  std::string fault = variable("FAULT");
  std::string root = variable("FAULT_ROOT");
  std::uint64_t at = std::strtoull(variable("FAULT_AT").c_str(), nullptr, 10);
  std::uint64_t seed = std::strtoull(variable("FAULT_SEED").c_str(), nullptr, 10);
  std::uint64_t count = 0;
  std::mutex mutex;
  reliquary::testing::PowerCut power;
};

Injector& injector() {
  static auto* const kept = new Injector;  // It is still needed after other statics have gone.
  return *kept;
}

thread_local bool inside = false;

/// One intercepted call. What is called while it lives is not intercepted.
class Call {
 public:
  explicit Call(int descriptor) : Call{"/proc/self/fd/" + std::to_string(descriptor), true} {}
  explicit Call(const fs::path& path, bool is_link = false)
      : was_inside_{std::exchange(inside, true)} {
    if (was_inside_) return;
    lock_ = std::unique_lock{it_.mutex};
    std::error_code ignored;
    counts_ = (is_link ? fs::read_symlink(path, ignored) : fs::absolute(path))
                  .native()
                  .starts_with(it_.root + '/') ||
              (is_link && fs::read_symlink(path, ignored) == it_.root);
  }
  Call(const Call&) = delete;
  Call& operator=(const Call&) = delete;
  ~Call() { inside = was_inside_; }

  /// Whether it is to fail, with `errno` set.
  bool fails(bool needs_space = true) {
    if (!counts_ || ++it_.count < it_.at) return false;
    if (it_.count == it_.at) ::close(::creat((it_.root + ".struck").c_str(), 0666));
    if (it_.fault == "cut") {
      it_.power.strike(it_.seed);
      ::_exit(kCutStatus);
    }
    errno = it_.fault == "full" ? ENOSPC : EIO;
    return it_.count == it_.at || (it_.fault == "full" && needs_space);
  }
  bool fills_disk() const { return it_.fault == "full" && it_.count == it_.at; }
  reliquary::testing::PowerCut* power() {
    return counts_ && it_.fault == "cut" ? &it_.power : nullptr;
  }

 private:
  Injector& it_ = injector();
  bool was_inside_;
  bool counts_ = false;
  std::unique_lock<std::mutex> lock_;
};

/// `offset` is negative for the file's own position.
ssize_t write_bytes(int descriptor, std::string_view bytes, off_t offset) {
  Call call{descriptor};
  if (call.fails()) {
    if (!call.fills_disk() || bytes.size() < 2 * BUFSIZ) return -1;
    bytes.remove_suffix(bytes.size() / 2);
  }
  if (auto* power = call.power())
    power->note_write(descriptor, offset < 0 ? ::lseek(descriptor, 0, SEEK_CUR) : offset,
                      std::string{bytes});
  return offset < 0 ? REAL(write)(descriptor, bytes.data(), bytes.size())
                    : REAL(pwrite)(descriptor, bytes.data(), bytes.size(), offset);
}

ssize_t write_pieces(int descriptor, const iovec* pieces, int count, off_t offset) {
  std::string bytes;
  for (const iovec& piece : std::span{pieces, static_cast<std::size_t>(count)})
    bytes.append(static_cast<const char*>(piece.iov_base), piece.iov_len);
  return write_bytes(descriptor, bytes, offset);
}

int sync_file(int descriptor) {
  Call call{descriptor};
  if (call.fails(false)) return -1;
  if (auto* power = call.power()) power->note_sync(descriptor);
  return 0;  // The real disk need not be waited for.
}

template <class Create>
int create_entry(const char* path, Create create) {
  Call call{path};
  if (call.fails()) return -1;
  const int result = create();
  if (auto* power = call.power(); power != nullptr && result >= 0) {
    power->note_entry(path, [](const fs::path& entry) {
      std::error_code ignored;
      fs::remove_all(entry, ignored);
    });
  }
  return result;
}

int rename_entry(const char* from, const char* to, unsigned flags) {
  Call call{to};
  if (call.fails()) return -1;
  const std::string replaced = injector().root + ".replaced" + std::to_string(injector().count);
  auto* power = call.power();
  const bool replaces = power != nullptr && flags == 0 && ::link(to, replaced.c_str()) == 0;
  const int result = REAL(renameat2)(AT_FDCWD, from, AT_FDCWD, to, flags);
  if (power == nullptr || result != 0) return result;
  power->note_entry(to, [=, name = fs::path{from}.filename()](const fs::path& entry) {
    ::renameat2(AT_FDCWD, entry.c_str(), AT_FDCWD, (entry.parent_path() / name).c_str(), flags);
    if (replaces) std::ignore = std::rename(replaced.c_str(), entry.c_str());
  });
  return result;
}

bool has_started = false;
[[gnu::constructor]] void start() { has_started = true; }

[[gnu::destructor]] void cut_after_the_end() {
  inside = true;
  if (injector().fault == "cut") injector().power.strike(injector().seed);
}

}  // namespace

// NOLINTBEGIN(readability-inconsistent-declaration-parameter-name): libc's names are reserved ones.
extern "C" {

ssize_t write(int descriptor, const void* bytes, size_t size) {
  return write_bytes(descriptor, {static_cast<const char*>(bytes), size}, -1);
}
ssize_t pwrite(int descriptor, const void* bytes, size_t size, off_t offset) {
  return write_bytes(descriptor, {static_cast<const char*>(bytes), size}, offset);
}
ssize_t writev(int descriptor, const iovec* pieces, int count) {
  return write_pieces(descriptor, pieces, count, -1);
}
ssize_t pwritev(int descriptor, const iovec* pieces, int count, off_t offset) {
  return write_pieces(descriptor, pieces, count, offset);
}
int fsync(int descriptor) { return sync_file(descriptor); }
int fdatasync(int descriptor) { return sync_file(descriptor); }
int rename(const char* from, const char* to) { return rename_entry(from, to, 0); }
int renameat2(int /*from_directory*/, const char* from, int /*to_directory*/, const char* to,
              unsigned flags) {
  return rename_entry(from, to, flags);
}

int posix_fallocate(int descriptor, off_t offset, off_t size) {
  Call call{descriptor};
  return call.fails() ? errno : REAL(posix_fallocate)(descriptor, offset, size);
}

int mkdir(const char* path, mode_t mode) {
  // A sanitizer makes the directory for its reports before anything can be allocated.
  if (!has_started) return ::mkdirat(AT_FDCWD, path, mode);
  return create_entry(path, [&] { return REAL(mkdir)(path, mode); });
}

int linkat(int from_directory, const char* from, int to_directory, const char* to, int flags) {
  return create_entry(to,
                      [&] { return REAL(linkat)(from_directory, from, to_directory, to, flags); });
}

int open(const char* path, int flags, ...) {
  std::va_list rest;
  va_start(rest, flags);
  const mode_t mode =
      (flags & O_CREAT) != 0 || (flags & O_TMPFILE) == O_TMPFILE ? va_arg(rest, mode_t) : 0;
  va_end(rest);
  const auto real = [&] { return REAL(open)(path, flags, mode); };
  return (flags & O_CREAT) != 0 && ::access(path, F_OK) != 0 ? create_entry(path, real) : real();
}
}
// NOLINTEND(readability-inconsistent-declaration-parameter-name)
