#include "machine/channel/host.h"

#include <poll.h>
#include <unistd.h>

#include "base/interrupt.h"

namespace reliquary::machine::channel {
namespace {

using base::Error;
using base::Fault;

constexpr wire::Representation kOurs;
constexpr int kMostTries = 10;
/// The IDM answers each packet at once, whatever its dbins are doing.
constexpr std::chrono::seconds kPatience{60};

}  // namespace

Host::Host(const std::string& where, std::int64_t id) : where_{where}, line_{connect_to(where)} {
  std::string packet(kHostId, '\0');
  packet.front() = static_cast<char>(Signal::header);
  packet[kInt2Order] = packet[kInt4Order] = 1;
  kOurs.append_integer(packet, id, 2);
  if (const Answer answer = exchange(with_check(packet, kOurs)); !answer.is_yes)
    throw refused(answer.word);
  ask(Operation::cancel_host, 0, 0);
}

Error Host::lost() {
  is_lost_ = true;
  return {Fault::io, "the connection to {} has been lost", where_};
}

Error Host::refused(std::int64_t code) const {
  if (code == kIllegalDbin)
    return {Fault::io, "{} has ended our dbin, and undone any transaction", where_};
  return {Fault::io, "{} answers with channel error {}", where_, code};
}

void Host::flush() {
  if (is_lost_) throw lost();
  while (!out_.empty()) {
    const auto count = line_.write(out_);
    if (!count) throw lost();
    out_.erase(0, *count);
    if (!out_.empty()) line_.await(POLLOUT, -1);
  }
}

std::string Host::take(std::size_t count) {
  flush();
  const auto start = std::chrono::steady_clock::now();
  for (std::array<char, 2 * kMostData> buffer; in_.size() < count;) {
    if (!line_.await(POLLIN, 1000) && std::chrono::steady_clock::now() - start > kPatience)
      throw lost();
    const auto more = line_.read(buffer);
    if (!more) throw lost();
    in_.append(buffer.data(), *more);
  }
  std::string taken = in_.substr(0, count);
  in_.erase(0, count);
  return taken;
}

std::string Host::take_packet(std::size_t count) {
  for (int tries = 0; tries < kMostTries; ++tries) {
    std::string packet = take(count + kCheckBytes);
    const bool is_good = is_intact(packet, kOurs);
    out_ += static_cast<char>(is_good ? Signal::yes : Signal::again);
    if (is_good) return packet.erase(count);
  }
  throw lost();
}

Host::Answer Host::exchange(const std::string& packet) {
  out_ += packet;
  for (int tries = 0; tries < kMostTries; ++tries) {
    const auto signal = corrected(take(1).front());
    if (!signal) break;
    if (signal == Signal::header) {
      take(kCallBytes - 1);  // It has crossed our packet, and will come again if it still matters.
      continue;
    }
    const std::string response = take(2 + kCheckBytes);
    const bool is_good = is_intact(response, kOurs);
    out_ += static_cast<char>(is_good ? Signal::yes : Signal::again);
    if (is_good && signal != Signal::again)
      return {signal == Signal::yes, kOurs.integer(response.substr(0, 2))};
    if (is_good) out_ += packet;
  }
  throw Error{Fault::io, "{} does not speak the IDM's protocol", where_};
}

Host::Answer Host::ask(Operation operation, std::uint16_t dbin, std::size_t count) {
  std::string packet{static_cast<char>(Signal::header), static_cast<char>(operation)};
  kOurs.append_integer(packet, dbin, 2);
  kOurs.append_integer(packet, ::getpid(), 4);
  kOurs.append_integer(packet, ::geteuid(), 4);
  kOurs.append_integer(packet, static_cast<std::int64_t>(count), 2);
  return exchange(with_check(packet, kOurs));
}

void Host::await_call() {
  is_called_for_ = false;
  flush();
  // An interrupt that came just before the wait would not end it.
  while (in_.empty() && !line_.await(POLLIN, 100)) base::check_interrupt();
  take_packet(kCallBytes - kCheckBytes);
}

bool Host::write(std::uint16_t dbin, std::string_view bytes) {
  is_at_end_ = false;
  while (!bytes.empty()) {
    const Answer answer =
        ask(Operation::write_and_read_call, dbin, std::min(bytes.size(), kMostData));
    if (!answer.is_yes && answer.word == kMustReadError) return false;
    if (!answer.is_yes && answer.word < 0) throw refused(answer.word);
    if (!answer.is_yes) {
      await_call();
      continue;
    }
    const std::string_view part = bytes.substr(0, static_cast<std::size_t>(answer.word));
    int tries = 0;
    do {
      if (++tries > kMostTries) throw lost();
      out_ += with_check(std::string{part}, kOurs);
    } while (corrected(take(1).front()) != Signal::yes);
    bytes.remove_prefix(part.size());
    is_called_for_ = true;
  }
  return true;
}

std::string_view Host::read(std::uint16_t dbin) {
  for (;; is_called_for_ = true) {
    if (is_called_for_) await_call();
    base::check_interrupt();
    const Answer answer = ask(Operation::read_call, dbin, kMostData);
    if (!answer.is_yes && answer.word < 0) throw refused(answer.word);
    if (!answer.is_yes) continue;
    results_ = take_packet(static_cast<std::uint16_t>(answer.word) % kTopBit);
    is_at_end_ = answer.word < 0;
    if (is_at_end_) flush();
    return results_;
  }
}

void Host::cancel(std::uint16_t dbin) {
  ask(Operation::cancel, dbin, 0);
  ask(Operation::read_wait, dbin, kMostData);
  flush();
  is_called_for_ = false;
  is_at_end_ = true;
}

}  // namespace reliquary::machine::channel
