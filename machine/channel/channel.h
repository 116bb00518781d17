#pragma once

#include <chrono>
#include <deque>
#include <map>

#include "machine/channel/packets.h"

namespace reliquary::machine::channel {

/// What a host has said of itself in IDENTIFY.
struct Identity {
  wire::Representation representation;
  bool has_checks = true;
  std::chrono::minutes timeout{};
  std::int64_t id = 0;
};

/// What lies behind a channel: one host's dbins.
class Dbins {
 public:
  Dbins() = default;
  Dbins(const Dbins&) = delete;
  Dbins& operator=(const Dbins&) = delete;
  virtual ~Dbins() = default;

  virtual Refusal may_write(const Address& address) = 0;
  virtual void write(const Request& request, const Identity& host, std::string_view data) = 0;
  /// kCancelled, which is an acknowledgement, is given until `consume`.
  virtual Refusal may_read(const Address& address) = 0;
  /// The next results, and whether they end there.
  virtual std::pair<std::string, bool> peek(const Address& address, std::size_t most) = 0;
  virtual void consume(const Address& address, std::size_t count) = 0;
  virtual void cancel(const Address& address) = 0;
  /// Those of one process, or of all.
  virtual void end(std::optional<std::int32_t> pid) = 0;
};

/// The IDM's end of the protocol of section 6, for one host. It does no input or output itself.
class Channel {
 public:
  using Clock = std::chrono::steady_clock;
  static constexpr std::size_t kMostCalls = 256;
  /// Silence for this long within an exchange of packets ends it.
  static constexpr std::chrono::seconds kPatience{30};

  Channel(Dbins& dbins, bool is_serial, Clock::time_point now)
      : dbins_{dbins}, is_serial_{is_serial}, heard_{now} {}

  void receive(std::string_view bytes, Clock::time_point now);
  /// As for a BREAK.
  void resynchronize();
  /// To be called when the dbins may have changed, and about once a second.
  void advance(Clock::time_point now);

  bool is_identified() const { return host_.has_value(); }
  /// What is to be sent to the host. The caller removes what it has sent.
  std::string output;
  std::int64_t packets = 0;

 private:
  enum class State : std::uint8_t { idle, waiting, responded, awaiting_data, sent_data, called };

  std::size_t take(std::string_view bytes);
  void acknowledged();
  void take_request(std::string_view packet);
  void identify(std::string_view packet);
  void answer();
  void answer_read();
  void answer_write();
  void take_data(std::string_view packet);
  void respond(Signal signal, std::int64_t word);
  void send(std::string packet, State next);
  void call_back();
  bool is_sound(std::string_view packet) const;

  Dbins& dbins_;
  bool is_serial_;
  Clock::time_point heard_;
  std::optional<Identity> host_;
  wire::Representation order_;  ///< The host's, or until it is known, our best guess.
  bool is_new_ = true;

  State state_ = State::idle;
  std::string packet_;  ///< As much as has come of the next.
  std::string sent_;    ///< The last of ours, in case it must be sent again.
  Request request_;
  /// What is to follow once the host has acknowledged our response.
  enum class Sequel : std::uint8_t {
    nothing,
    take_data,
    give_data,
    end_cancel
  } sequel_ = Sequel::nothing;
  std::string data_;
  std::size_t granted_ = 0;
  std::deque<std::pair<Call, Address>> calls_;  ///< Each is made when it has come true.
};

}  // namespace reliquary::machine::channel
