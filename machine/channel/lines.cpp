#include "machine/channel/lines.h"

#include <fcntl.h>
#include <netdb.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <termios.h>
#include <unistd.h>

#include "base/error.h"
#include "base/standard_streams.h"
#include "base/whole_number.h"

namespace reliquary::machine::channel {
namespace {

using base::Error;
using base::Fault;

template <class Address>
sockaddr* generic(Address& address) {
  return reinterpret_cast<sockaddr*>(&address);
}

void set(const Line& socket, int level, int option, int value) {
  ::setsockopt(socket.descriptor(), level, option, &value, sizeof value);
}

/// Small packets go at once, and a peer that has vanished is noticed within a minute or so.
void tune(const Line& socket) {
  set(socket, IPPROTO_TCP, TCP_NODELAY, 1);
  set(socket, SOL_SOCKET, SO_KEEPALIVE, 1);
  set(socket, IPPROTO_TCP, TCP_KEEPIDLE, 30);
  set(socket, IPPROTO_TCP, TCP_KEEPINTVL, 10);
  set(socket, IPPROTO_TCP, TCP_KEEPCNT, 3);
}

Line without_waiting(Line line) {
  ::fcntl(line.descriptor(), F_SETFL, O_NONBLOCK);
  return line;
}

sockaddr_un address_of(const base::Path& path) {
  sockaddr_un address{AF_UNIX, {}};
  if (path.native().size() >= sizeof address.sun_path)
    throw Error{Fault::limit, "a socket's path may have at most {} bytes: {}",
                sizeof address.sun_path - 1, path.native()};
  path.native().copy(static_cast<char*>(address.sun_path), sizeof address.sun_path);
  return address;
}

std::optional<Line> try_path(const base::Path& path) {
  Line socket{base::clear_of_standard_streams(::socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0))};
  sockaddr_un address = address_of(path);
  if (::connect(socket.descriptor(), generic(address), sizeof address) != 0) return std::nullopt;
  return without_waiting(std::move(socket));
}

/// The first socket for `address` that `use` succeeds with.
template <class Use>
Line with_address(const std::string& address, std::string_view action, Use use) {
  const std::size_t colon = address.rfind(':');
  const std::string port = address.substr(colon + 1);
  std::string host =
      colon == std::string::npos || colon == 0 ? "127.0.0.1" : address.substr(0, colon);
  if (host.starts_with('[') && host.ends_with(']')) host = host.substr(1, host.size() - 2);
  if (!base::parse_whole_number<std::uint16_t>(port))
    throw Error{Fault::usage, "{} is not HOST:PORT, nor a socket that is there",
                base::quote(address)};
  const addrinfo hints{.ai_flags = AI_NUMERICSERV, .ai_socktype = SOCK_STREAM};
  addrinfo* first = nullptr;
  if (const int failure = ::getaddrinfo(host.c_str(), port.c_str(), &hints, &first); failure != 0)
    throw Error{Fault::io, "cannot {} {}: {}", action, address, ::gai_strerror(failure)};
  const std::unique_ptr<addrinfo, void (*)(addrinfo*)> all{first, ::freeaddrinfo};
  int cause = 0;
  for (const addrinfo* it = first; it != nullptr; it = it->ai_next) {
    Line socket{
        base::clear_of_standard_streams(::socket(it->ai_family, SOCK_STREAM | SOCK_CLOEXEC, 0))};
    if (use(socket, *it)) return without_waiting(std::move(socket));
    cause = errno;
  }
  throw base::system_error(action, address, cause);
}

std::pair<std::string, std::string> host_and_port(sockaddr_storage& address) {
  std::array<char, NI_MAXHOST> host{};
  std::array<char, NI_MAXSERV> port{};
  ::getnameinfo(generic(address), sizeof address, host.data(), host.size(), port.data(),
                port.size(), NI_NUMERICHOST | NI_NUMERICSERV);
  return {address.ss_family == AF_INET6 ? fmt::format("[{}]", host.data()) : host.data(),
          port.data()};
}

std::optional<std::size_t> outcome(ssize_t count) {
  if (count > 0) return static_cast<std::size_t>(count);
  return count < 0 && (errno == EAGAIN || errno == EINTR) ? std::optional<std::size_t>{0}
                                                          : std::nullopt;
}

}  // namespace

Line::~Line() {
  const int kept = errno;
  if (descriptor_ >= 0) ::close(descriptor_);
  errno = kept;
}

std::optional<std::size_t> Line::read(std::span<char> into) const {
  return outcome(::read(descriptor_, into.data(), into.size()));
}

std::optional<std::size_t> Line::write(std::string_view bytes) const {
  const ssize_t count = ::send(descriptor_, bytes.data(), bytes.size(), MSG_NOSIGNAL);
  return outcome(count < 0 && errno == ENOTSOCK ? ::write(descriptor_, bytes.data(), bytes.size())
                                                : count);
}

bool Line::await(short events, int milliseconds) const {
  pollfd wanted{descriptor_, events, 0};
  return ::poll(&wanted, 1, milliseconds) > 0;
}

Line listen_at_path(const base::Path& path) {
  if (std::error_code ignored;
      std::filesystem::is_socket(path, ignored) && !try_path(path) && errno == ECONNREFUSED)
    ::unlink(path.c_str());
  Line socket{::socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0)};
  sockaddr_un address = address_of(path);
  if (::bind(socket.descriptor(), generic(address), sizeof address) != 0 ||
      ::chmod(path.c_str(), 0666) != 0 || ::listen(socket.descriptor(), SOMAXCONN) != 0)
    throw base::system_error("listen on", path.native(), errno);
  return socket;
}

Line listen_at_address(std::string& address) {
  Line listener = with_address(address, "listen on", [](const Line& socket, const addrinfo& it) {
    set(socket, SOL_SOCKET, SO_REUSEADDR, 1);
    return ::bind(socket.descriptor(), it.ai_addr, it.ai_addrlen) == 0 &&
           ::listen(socket.descriptor(), SOMAXCONN) == 0;
  });
  sockaddr_storage bound{};
  socklen_t size = sizeof bound;
  ::getsockname(listener.descriptor(), generic(bound), &size);
  const auto [host, port] = host_and_port(bound);
  address = host + ':' + port;
  return listener;
}

Line open_serial(const base::Path& device, bool marks_breaks) {
  Line line{::open(device.c_str(), O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC)};
  termios mode{};
  if (line.descriptor() < 0) throw base::system_error("open", device.native(), errno);
  if (::tcgetattr(line.descriptor(), &mode) != 0)
    throw Error{Fault::refused, "{} is not a serial line", device.native()};
  ::cfmakeraw(&mode);
  mode.c_iflag = marks_breaks ? PARMRK : IGNBRK;
  mode.c_cflag = (mode.c_cflag | CLOCAL | CREAD) & ~tcflag_t{CSTOPB};
  if (::tcsetattr(line.descriptor(), TCSAFLUSH, &mode) != 0)
    throw base::system_error("set up", device.native(), errno);
  return line;
}

std::optional<Arrival> accept_from(const Line& listener) {
  sockaddr_storage peer{};
  socklen_t size = sizeof peer;
  Line line{::accept4(listener.descriptor(), generic(peer), &size, SOCK_CLOEXEC | SOCK_NONBLOCK)};
  if (line.descriptor() < 0) return std::nullopt;
  if (peer.ss_family != AF_UNIX) {
    tune(line);
    return Arrival{std::move(line), host_and_port(peer).first};
  }
  ucred credentials{};
  size = sizeof credentials;
  if (::getsockopt(line.descriptor(), SOL_SOCKET, SO_PEERCRED, &credentials, &size) != 0)
    return std::nullopt;
  return Arrival{std::move(line), fmt::format("uid {}", credentials.uid), credentials.uid};
}

Line connect_to(const std::string& where) {
  std::error_code ignored;
  if (std::filesystem::is_character_file(where, ignored)) return open_serial(where, false);
  if (where.find('/') != std::string::npos || std::filesystem::is_socket(where, ignored)) {
    if (auto socket = try_path(where)) return std::move(*socket);
    throw base::system_error("connect to", where, errno);
  }
  return with_address(where, "connect to", [](const Line& socket, const addrinfo& it) {
    tune(socket);
    return ::connect(socket.descriptor(), it.ai_addr, it.ai_addrlen) == 0;
  });
}

}  // namespace reliquary::machine::channel
