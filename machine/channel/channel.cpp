#include "machine/channel/channel.h"

#include <algorithm>
#include <array>
#include <utility>

namespace reliquary::machine::channel {
namespace {

using enum Operation;

constexpr std::uint16_t kIdmId = 1;
constexpr char kNoChecks = '\377';

bool is_read(Operation it) { return it >= read_no_wait && it <= read_call; }
bool is_write(Operation it) {
  return (it >= write_no_wait && it <= write_call) || it == write_and_read_call;
}

}  // namespace

void Channel::receive(std::string_view bytes, Clock::time_point now) {
  heard_ = now;
  while (!bytes.empty()) bytes.remove_prefix(take(bytes));
}

void Channel::resynchronize() {
  state_ = State::idle;
  packet_.clear();
}

std::size_t Channel::take(std::string_view bytes) {
  const auto signal = corrected(bytes.front());
  if (state_ == State::idle || state_ == State::awaiting_data) {
    const bool is_request = state_ == State::idle;
    if (is_request && is_serial_ && packet_.empty() &&
        bytes.front() != static_cast<char>(Signal::header))
      return 1;
    const std::size_t size = is_request ? kRequestBytes : granted_ + kCheckBytes;
    const std::size_t count = std::min(size - packet_.size(), bytes.size());
    packet_ += bytes.substr(0, count);
    if (packet_.size() < size) return count;
    ++packets;
    const std::string whole = std::exchange(packet_, {});
    is_request ? take_request(whole) : take_data(whole);
    return count;
  }
  if (state_ != State::waiting && signal == Signal::again) {
    output += sent_;
  } else if (state_ != State::waiting && signal == Signal::yes) {
    acknowledged();
  } else {
    // The host has given up on us, or its request has crossed our call, which is made again later.
    resynchronize();
    return signal == Signal::header ? 0 : 1;
  }
  return 1;
}

void Channel::acknowledged() {
  const State was = std::exchange(state_, State::idle);
  if (was == State::called) {
    calls_.pop_front();
  } else if (was == State::sent_data || sequel_ == Sequel::end_cancel) {
    dbins_.consume(request_.address, was == State::sent_data ? data_.size() : 0);
  } else if (sequel_ == Sequel::give_data) {
    send(with_check(data_, order_), State::sent_data);
  } else if (sequel_ == Sequel::take_data) {
    state_ = State::awaiting_data;
  }
}

bool Channel::is_sound(std::string_view packet) const {
  return !host_->has_checks || is_intact(packet, order_);
}

void Channel::send(std::string packet, State next) {
  ++packets;
  sent_ = std::move(packet);
  output += sent_;
  state_ = next;
}

void Channel::respond(Signal signal, std::int64_t word) {
  std::string packet;
  order_.append_integer(packet, word, 2);
  send(static_cast<char>(signal) + with_check(std::move(packet), order_), State::responded);
}

void Channel::identify(std::string_view packet) {
  const wire::Representation order{packet[kInt2Order] != 0, packet[kInt4Order] != 0,
                                   packet[kCharRep] != 0};
  if (!host_) order_ = order;
  if (packet[kErrorDet] != kNoChecks && !is_intact(packet, order))
    return respond(Signal::again, sum_of(packet.substr(0, kRequestBytes - kCheckBytes)));
  const auto is_flag = [&](IdentifyField field) {
    return packet[field] == 0 || packet[field] == 1;
  };
  if (!std::ranges::all_of(std::array{kInt2Order, kInt4Order, kCharRep}, is_flag) ||
      (packet[kErrorDet] != 0 && packet[kErrorDet] != kNoChecks))
    return respond(Signal::no, kIllegalIdentify);
  const Identity now{order, packet[kErrorDet] == 0,
                     std::chrono::minutes{static_cast<std::uint8_t>(packet[kTimeout])},
                     order.integer(packet.substr(kHostId, 2))};
  // Another host on the same line must not inherit what this one had logged in to.
  if (host_ && (host_->id != now.id || host_->representation != order)) dbins_.end(std::nullopt);
  host_ = now;
  order_ = order;
  respond(Signal::yes, kIdmId | (std::exchange(is_new_, false) ? kTopBit : 0));
}

void Channel::take_request(std::string_view packet) {
  sequel_ = Sequel::nothing;
  const auto operation = static_cast<Operation>(packet[1]);
  if (packet.front() != static_cast<char>(Signal::header))
    return respond(Signal::no, kIllegalHeader);
  if (operation == Operation::identify) return identify(packet);
  if (!host_) return respond(Signal::no, kNotIdentified);
  if (!is_sound(packet))
    return respond(Signal::again, sum_of(packet.substr(0, kRequestBytes - kCheckBytes)));
  if (operation > write_and_read_call) return respond(Signal::no, kIllegalCommand);
  const auto field = [&](std::size_t at, std::size_t width) {
    return order_.integer(packet.substr(at, width));
  };
  request_ = {operation,
              {static_cast<std::int32_t>(field(4, 4)), static_cast<std::uint16_t>(field(2, 2))},
              field(8, 4),
              field(12, 2)};
  if (is_read(operation) || is_write(operation))
    return request_.count <= 0 ? respond(Signal::no, kIllegalCount) : answer();
  if (operation == cancel) dbins_.cancel(request_.address);
  if (operation == cancel_process || operation == cancel_host) {
    dbins_.end(operation == cancel_host ? std::nullopt : std::optional{request_.address.pid});
    std::erase_if(calls_, [&](const auto& it) {
      return operation == cancel_host || it.second.pid == request_.address.pid;
    });
  }
  respond(Signal::yes, 0);
}

void Channel::answer() {
  granted_ =
      std::min(static_cast<std::size_t>(request_.count), is_serial_ ? kMostSerialData : kMostData);
  is_read(request_.operation) ? answer_read() : answer_write();
}

void Channel::answer_read() {
  Refusal refusal = dbins_.may_read(request_.address);
  if (refusal == kNoResults && request_.operation == read_wait)
    return void(state_ = State::waiting);
  std::erase(calls_, std::pair{Call::results, request_.address});
  if (refusal == kGranted) {
    const auto [data, is_last] = dbins_.peek(request_.address, granted_);
    data_ = data;
    sequel_ = Sequel::give_data;
    return respond(Signal::yes, static_cast<std::int64_t>(data.size() | (is_last ? kTopBit : 0U)));
  }
  if (refusal == kCancelled) sequel_ = Sequel::end_cancel;
  if (refusal == kNoResults && request_.operation == read_call) {
    if (calls_.size() >= kMostCalls) refusal = kNoReadCalls;
    const auto call = refusal == kNoResults ? std::pair{Call::results, request_.address}
                                            : std::pair{Call::read_available, Address{}};
    if (std::ranges::count(calls_, call) == 0) calls_.push_back(call);
  }
  respond(Signal::no, refusal);
}

void Channel::answer_write() {
  const bool is_full = request_.operation == write_and_read_call && calls_.size() >= kMostCalls;
  const Refusal refusal = is_full ? kNoReadCalls : dbins_.may_write(request_.address);
  if (refusal == kGranted) {
    sequel_ = Sequel::take_data;
    return respond(Signal::yes, static_cast<std::int64_t>(granted_));
  }
  if (refusal > 0 && request_.operation == write_wait) return void(state_ = State::waiting);
  if (refusal > 0 && request_.operation != write_no_wait && calls_.size() < 2 * kMostCalls) {
    const auto call =
        is_full ? std::pair{Call::read_available, Address{}}
                : std::pair{refusal == kNoSpace ? Call::write_available : Call::write_continue,
                            request_.address};
    if (std::ranges::count(calls_, call) == 0) calls_.push_back(call);
  }
  respond(Signal::no, refusal);
}

void Channel::take_data(std::string_view packet) {
  const bool is_good = is_sound(packet);
  output += static_cast<char>(is_good ? Signal::yes : Signal::again);
  if (!is_good) return;
  state_ = State::idle;
  dbins_.write(request_, *host_, packet.substr(0, granted_));
  const std::pair call{Call::results, request_.address};
  if (request_.operation == write_and_read_call && std::ranges::count(calls_, call) == 0)
    calls_.push_back(call);
}

void Channel::call_back() {
  const auto due = std::ranges::find_if(calls_, [&](const auto& it) {
    if (it.first == Call::read_available) return calls_.size() <= kMostCalls;
    return it.first == Call::results ? dbins_.may_read(it.second) != kNoResults
                                     : dbins_.may_write(it.second) <= 0;
  });
  if (due == calls_.end()) return;
  std::rotate(calls_.begin(), due, due + 1);
  const auto [call, address] = calls_.front();
  std::string packet{static_cast<char>(Signal::header), static_cast<char>(call)};
  order_.append_integer(packet, address.dbin, 2);
  order_.append_integer(packet, address.pid, 4);
  send(with_check(std::move(packet), order_), State::called);
}

void Channel::advance(Clock::time_point now) {
  if (state_ == State::waiting) {
    heard_ = now;
    return answer();
  }
  // A socket loses no bytes, so a host there that pauses is still in step when it goes on.
  if (is_serial_ && state_ != State::called && now - heard_ > kPatience) resynchronize();
  if (host_ && host_->timeout.count() > 0 && now - heard_ > host_->timeout) {
    dbins_.end(std::nullopt);
    calls_.clear();
    resynchronize();
  }
  if (state_ == State::idle && packet_.empty()) call_back();
}

}  // namespace reliquary::machine::channel
