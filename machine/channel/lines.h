#pragma once

#include <utility>

#include "base/file.h"

// What a channel runs over: Unix sockets, TCP and serial lines.

namespace reliquary::machine::channel {

/// A socket, or a terminal.
class Line {
 public:
  explicit Line(int descriptor = -1) : descriptor_{descriptor} {}
  Line(Line&& other) noexcept : descriptor_{std::exchange(other.descriptor_, -1)} {}
  Line& operator=(Line&& other) noexcept {
    std::swap(descriptor_, other.descriptor_);
    return *this;
  }
  ~Line();

  int descriptor() const { return descriptor_; }
  /// Neither of these waits. Each returns nothing if the other end has gone.
  std::optional<std::size_t> read(std::span<char> into) const;
  std::optional<std::size_t> write(std::string_view bytes) const;
  /// False if the time ran out, or a signal came. Less than 0 is no limit.
  bool await(short events, int milliseconds) const;

 private:
  int descriptor_;
};

/// It takes the place of a socket that nothing listens on any more. Anyone may connect.
Line listen_at_path(const base::Path& path);
/// `address` is HOST:PORT, or for loopback :PORT or PORT. It becomes the one that was bound.
Line listen_at_address(std::string& address);
/// In raw mode, with a BREAK marked as termios(3) describes for PARMRK if that is wanted.
Line open_serial(const base::Path& device, bool marks_breaks);

struct Arrival {
  Line line;
  std::string source;                   ///< What failed logins are counted against.
  std::optional<std::int64_t> account;  ///< Of the process at a Unix socket.
};
std::optional<Arrival> accept_from(const Line& listener);

/// To a socket or a serial line if `where` has a slash or is a file, and else to HOST:PORT.
Line connect_to(const std::string& where);

}  // namespace reliquary::machine::channel
