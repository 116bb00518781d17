#include "machine/server/connection.h"

#include <poll.h>

#include "base/error.h"
#include "machine/server/family.h"

namespace reliquary::machine::server {
namespace {

using namespace channel;
using Kind = Frame::Kind;

constexpr std::size_t kBuffered = std::size_t{256} << 10U;
/// For results that must be got out of the way of a dbin of the same family.
constexpr std::size_t kMostBuffered = std::size_t{256} << 20U;
constexpr std::size_t kMostUnreadResults = 16;
constexpr std::size_t kMostStreams = 2048;
constexpr std::chrono::seconds kTimeToIdentify{10};

}  // namespace

void Worker::dismiss() {
  if (std::exchange(connection, nullptr) != nullptr) ::kill(process, SIGTERM);
}

short Connection::events() const {
  return static_cast<short>((channel_.output.size() < kBuffered ? POLLIN : 0) |
                            (channel_.output.empty() ? 0 : POLLOUT));
}

/// 0377 comes twice for itself, and before 0 and another byte for a BREAK or a framing error.
void Connection::receive_serial(std::string_view bytes, Clock::time_point now) {
  for (const char& byte : bytes) {
    if (escaped_ == 2) {
      channel_.resynchronize();
      escaped_ = 0;
    } else if (byte == (escaped_ == 0 ? '\377' : '\0')) {
      ++escaped_;
    } else {
      channel_.receive({&byte, 1}, now);
      escaped_ = 0;
    }
  }
}

bool Connection::advance(bool is_readable, Clock::time_point now) {
  std::array<char, 2 * kMostData> buffer;
  if (arrival_.line.descriptor() < 0) {
    if (now - since_ < std::chrono::seconds{1}) return true;
    since_ = now;
    try {
      arrival_.line = open_serial(device_, true);
    } catch (const base::Error&) {
      return true;
    }
  }
  auto count = is_readable ? arrival_.line.read(buffer) : std::size_t{0};
  if (count > 0U)
    is_serial() ? receive_serial({buffer.data(), *count}, now)
                : channel_.receive({buffer.data(), *count}, now);
  channel_.advance(now);
  if (count && !channel_.output.empty()) {
    count = arrival_.line.write(channel_.output);
    channel_.output.erase(0, count.value_or(std::string::npos));
  }
  if (!is_serial()) return count && (channel_.is_identified() || now - since_ < kTimeToIdentify);
  if (!count) {
    drop(std::nullopt);
    channel_.resynchronize();
    arrival_.line = Line{};
  }
  return true;
}

bool Connection::has_room_for(const Worker& worker) const {
  std::size_t bytes = 0;
  bool is_wanted = false;
  for (auto it = streams_.lower_bound({worker.host_process, 0});
       it != streams_.end() && it->first.pid == worker.host_process; ++it) {
    const Stream& stream = it->second;
    if (stream.worker != &worker) continue;
    bytes += stream.bytes;
    is_wanted |= stream.is_awaited && stream.output.empty();
  }
  return bytes < (is_wanted ? kMostBuffered : kBuffered);
}

void Connection::take(Worker& from, Frame frame) {
  const Address address{from.host_process, frame.dbin};
  if (frame.kind == Kind::opened) streams_[address] = {&from};
  const auto found = streams_.find(address);
  if (frame.kind == Kind::opened || found == streams_.end() || found->second.worker != &from)
    return;
  Stream& stream = found->second;
  const bool is_cancelled = stream.cancel == Stream::Cancel::asked;
  if (frame.kind == Kind::farewell) stream.worker = nullptr;
  if (is_cancelled && (frame.kind == Kind::cancelled || frame.kind == Kind::farewell))
    stream.cancel = Stream::Cancel::done;
  if (is_cancelled || frame.kind == Kind::cancelled) return;
  stream.is_awaited = false;
  stream.must_read |= frame.kind == Kind::refusal;
  stream.bytes += frame.data.size();
  stream.results += frame.kind == Kind::output ? 0 : 1;
  stream.output.push_back(std::move(frame));
}

void Connection::remove_if_spent(Streams::iterator stream) {
  const Stream& it = stream->second;
  if (it.worker == nullptr && it.output.empty() && it.cancel == Stream::Cancel::none)
    streams_.erase(stream);
}

void Connection::forget(const Worker& worker) {
  for (auto next = streams_.begin(); next != streams_.end();) {
    const auto it = next++;
    if (it->second.worker != &worker) continue;
    it->second.worker = nullptr;
    if (it->second.cancel == Stream::Cancel::asked) it->second.cancel = Stream::Cancel::done;
    remove_if_spent(it);
  }
}

void Connection::drop(std::optional<std::int32_t> pid) {
  std::erase_if(streams_, [&](const auto& it) {
    if (pid && it.first.pid != *pid) return false;
    if (it.second.worker != nullptr) it.second.worker->dismiss();
    return true;
  });
}

Refusal Connection::may_write(const Address& address) {
  const auto found = streams_.find(address);
  if (found == streams_.end()) {
    if (address.dbin != 0) return kIllegalDbin;
    return streams_.size() < kMostStreams && workers_.has_room(arrival_) ? kGranted : kNoSpace;
  }
  const Stream& stream = found->second;
  if (stream.cancel != Stream::Cancel::none) return kMustReadCancel;
  if (stream.must_read || stream.worker == nullptr)
    return address.dbin == 0 ? kMustReadOutput : kMustReadError;
  if (stream.results >= kMostUnreadResults) return kMustReadOutput;
  return stream.worker->line.unsent() < kBuffered ? kGranted : kNoWritesOnDbin;
}

void Connection::write(const Request& request, const Identity& host, std::string_view data) {
  const auto [pid, dbin] = request.address;
  if (dbin == 0 && !streams_.contains(request.address)) {
    Worker* worker = workers_.start(arrival_, host, request.user);
    if (worker == nullptr) return;
    worker->connection = this;
    worker->host_process = pid;
    streams_[request.address].worker = worker;
  }
  const auto found = streams_.find(request.address);
  if (found == streams_.end() || found->second.worker == nullptr) return;
  found->second.is_awaited = true;
  found->second.worker->line.put({Kind::input, dbin, std::string{data}});
}

Refusal Connection::may_read(const Address& address) {
  const auto found = streams_.find(address);
  if (found == streams_.end()) return kIllegalDbin;
  const Stream& stream = found->second;
  if (stream.cancel == Stream::Cancel::done) return kCancelled;
  return stream.output.empty() ? kNoResults : kGranted;
}

std::pair<std::string, bool> Connection::peek(const Address& address, std::size_t most) {
  const Stream& stream = streams_.at(address);
  const Frame& first = stream.output.front();
  return {first.data.substr(stream.offset, most),
          first.kind != Kind::output && first.data.size() - stream.offset <= most};
}

void Connection::consume(const Address& address, std::size_t count) {
  const auto found = streams_.find(address);
  if (found == streams_.end()) return;
  Stream& stream = found->second;
  if (count == 0) stream.cancel = Stream::Cancel::none;
  stream.offset += count;
  stream.bytes -= count;
  if (count > 0 && stream.offset == stream.output.front().data.size()) {
    const Kind kind = stream.output.front().kind;
    stream.output.pop_front();
    stream.offset = 0;
    stream.results -= kind == Kind::output ? 0 : 1;
    if (kind == Kind::refusal) stream.must_read = false;
    if (kind == Kind::refusal && stream.worker != nullptr)
      stream.worker->line.put({Kind::resume, address.dbin});
  }
  remove_if_spent(found);
}

void Connection::cancel(const Address& address) {
  const auto found = streams_.find(address);
  if (found == streams_.end() || found->second.cancel != Stream::Cancel::none) return;
  Stream& stream = found->second;
  // An error that the host has been told to read is kept for it.
  if (!stream.must_read) stream = {stream.worker};
  stream.cancel =
      stream.must_read || stream.worker == nullptr ? Stream::Cancel::done : Stream::Cancel::asked;
  if (stream.cancel == Stream::Cancel::done) return;
  ::kill(stream.worker->process, kCancelSignal);
  stream.worker->line.put({Kind::cancel, address.dbin});
}

}  // namespace reliquary::machine::server
