#include "base/byte_lock.h"

#include <fcntl.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <thread>

#include "base/interrupt.h"

namespace reliquary::base {
namespace {

constexpr std::chrono::microseconds kFirstPause{20};
constexpr std::chrono::microseconds kLongestPause{2000};

struct flock range(Lock lock, std::int64_t first, std::int64_t end) {
  static constexpr std::array<short, 3> kTypes{F_UNLCK, F_RDLCK, F_WRLCK};
  return {.l_type = kTypes[static_cast<std::size_t>(lock)],
          .l_whence = SEEK_SET,
          .l_start = first,
          .l_len = end - first};
}

}  // namespace

bool lock_byte(const File& file, std::int64_t byte, Lock lock, Deadline deadline) {
  for (auto pause = kFirstPause;; pause = std::min(pause + pause / 2, kLongestPause)) {
    struct flock wanted = range(lock, byte, byte + 1);
    if (::fcntl(file.descriptor(), F_OFD_SETLK, &wanted) == 0) return true;
    if (errno != EAGAIN && errno != EACCES) throw system_error("lock", file.name(), errno);
    if (std::chrono::steady_clock::now() >= deadline) return false;
    check_interrupt();
    std::this_thread::sleep_for(pause);
  }
}

std::vector<std::int64_t> locked_bytes(const File& file, std::int64_t first, std::int64_t end) {
  // The kernel names any one lock in a range, so the rest is searched on both sides of it.
  struct flock found = range(Lock::exclusive, first, end);
  if (first >= end || ::fcntl(file.descriptor(), F_OFD_GETLK, &found) != 0 ||
      found.l_type == F_UNLCK)
    return {};
  const std::int64_t byte = std::max<std::int64_t>(found.l_start, first);
  std::vector<std::int64_t> bytes = locked_bytes(file, first, byte);
  bytes.push_back(byte);
  std::ranges::copy(locked_bytes(file, byte + 1, end), std::back_inserter(bytes));
  return bytes;
}

}  // namespace reliquary::base
