#include "machine/server/frames.h"

#include <sys/socket.h>

#include "base/error.h"

namespace reliquary::machine::server {
namespace {

struct Head {
  std::uint32_t size;
  std::uint16_t dbin;
  std::uint16_t kind;
};

}  // namespace

std::pair<FrameLine, FrameLine> FrameLine::make_pair() {
  std::array<int, 2> ends{};
  if (::socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0, ends.data()) != 0)
    throw base::system_error("make", "a pair of sockets", errno);
  return {FrameLine{ends[0]}, FrameLine{ends[1]}};
}

void FrameLine::put(const Frame& frame) {
  out_.resize(out_.size() + sizeof(Head));
  base::store(&out_[out_.size() - sizeof(Head)],
              Head{static_cast<std::uint32_t>(frame.data.size()), frame.dbin,
                   static_cast<std::uint16_t>(frame.kind)});
  out_ += frame.data;
}

bool FrameLine::send() {
  if (out_.empty()) return true;
  const auto count = line_.write(out_);
  out_.erase(0, count.value_or(out_.size()));
  return count.has_value();
}

bool FrameLine::receive() {
  std::array<char, std::size_t{64} << 10U> buffer;
  const auto count = line_.read(buffer);
  in_.erase(0, std::exchange(taken_, 0));
  in_.append(buffer.data(), count.value_or(0));
  return count.has_value();
}

std::optional<Frame> FrameLine::take() {
  if (in_.size() - taken_ < sizeof(Head)) return std::nullopt;
  const auto head = base::load<Head>(&in_[taken_]);
  if (in_.size() - taken_ < sizeof(Head) + head.size) return std::nullopt;
  taken_ += sizeof(Head) + head.size;
  return Frame{static_cast<Frame::Kind>(head.kind), head.dbin,
               in_.substr(taken_ - head.size, head.size)};
}

}  // namespace reliquary::machine::server
