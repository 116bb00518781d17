#pragma once

#include <fcntl.h>
#include <unistd.h>

namespace reliquary::base {

/// If a standard stream is closed, a database's file would take its number, and be written to as
/// the program's output. So this opens each that is closed on something that refuses to be used.
inline void reserve_standard_streams() {
  for (int descriptor = STDIN_FILENO; descriptor <= STDERR_FILENO; ++descriptor) {
    if (::fcntl(descriptor, F_GETFD) < 0) ::open("/", O_PATH);
  }
}

/// Given a new descriptor, or -1: moves it if it has a standard stream's number, and reserves
/// those.
inline int clear_of_standard_streams(int descriptor) {
  if (descriptor < 0 || descriptor > STDERR_FILENO) return descriptor;
  const int moved = ::fcntl(descriptor, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
  ::close(descriptor);
  reserve_standard_streams();
  return moved;
}

}  // namespace reliquary::base
