#pragma once

#include "machine/channel/channel.h"
#include "machine/server/frames.h"

namespace reliquary::machine::server {

class Connection;

/// The server's handle on the process of a family of dbins.
struct Worker {
  FrameLine line;
  pid_t process = 0;
  std::uint16_t dbin = 0;
  Connection* connection = nullptr;  ///< Null once it has been told to end, or its host has gone.
  std::int32_t host_process = 0;
  std::string source;
  bool is_logging_in = true;

  /// Undoes its transaction, and ends it.
  void dismiss();
};

/// Where workers come from.
class Workers {
 public:
  Workers() = default;
  Workers(const Workers&) = delete;
  Workers& operator=(const Workers&) = delete;
  virtual ~Workers() = default;

  virtual bool has_room(const channel::Arrival& from) = 0;
  /// Null if the system has no process to spare.
  virtual Worker* start(const channel::Arrival& from, const channel::Identity& host,
                        std::int64_t user) = 0;
  /// It is going, and those that have already taken their leave of it may outlive it.
  virtual void part_from(const Connection& connection) = 0;
};

/// A host: its line, its channel, and what is on its way to and from each of its dbins.
class Connection final : public channel::Dbins {
 public:
  using Clock = channel::Channel::Clock;

  /// `device` is empty unless it is a serial line.
  Connection(channel::Arrival arrival, base::Path device, Workers& workers)
      : arrival_{std::move(arrival)},
        device_{std::move(device)},
        workers_{workers},
        channel_{*this, !device_.empty(), since_} {}
  ~Connection() override {
    drop(std::nullopt);
    workers_.part_from(*this);
  }

  const channel::Arrival& arrival() const { return arrival_; }
  bool is_serial() const { return !device_.empty(); }
  short events() const;
  /// False if it is over. A serial line never is: it is opened again.
  bool advance(bool is_readable, Clock::time_point now);
  std::int64_t take_packet_count() { return std::exchange(channel_.packets, 0); }

  /// Whether more of a worker's output should be taken, or it should be made to wait.
  bool has_room_for(const Worker& worker) const;
  void take(Worker& from, Frame frame);
  void forget(const Worker& worker);

  channel::Refusal may_write(const channel::Address& address) override;
  void write(const channel::Request& request, const channel::Identity& host,
             std::string_view data) override;
  channel::Refusal may_read(const channel::Address& address) override;
  std::pair<std::string, bool> peek(const channel::Address& address, std::size_t most) override;
  void consume(const channel::Address& address, std::size_t count) override;
  void cancel(const channel::Address& address) override;
  void end(std::optional<std::int32_t> pid) override { drop(pid); }

 private:
  struct Stream {
    Worker* worker = nullptr;  ///< Null if only what is left in `output` remains.
    std::deque<Frame> output;
    std::size_t offset = 0;  ///< In the first of those.
    std::size_t bytes = 0;
    std::size_t results = 0;  ///< That are whole, and unread.
    bool is_awaited = false;  ///< Whether it has been written to since its last output.
    bool must_read = false;
    enum class Cancel : std::uint8_t { none, asked, done } cancel = Cancel::none;
  };
  using Streams = std::map<channel::Address, Stream>;

  void drop(std::optional<std::int32_t> pid);
  void remove_if_spent(Streams::iterator stream);
  void receive_serial(std::string_view bytes, Clock::time_point now);

  channel::Arrival arrival_;
  base::Path device_;
  Workers& workers_;
  Clock::time_point since_ = Clock::now();
  channel::Channel channel_;
  Streams streams_;
  int escaped_ = 0;  ///< The bytes so far of one of a serial line's marks.
};

}  // namespace reliquary::machine::server
