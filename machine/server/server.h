#pragma once

#include <atomic>
#include <list>

#include "machine/accounting.h"
#include "machine/server/clerk.h"
#include "machine/server/connection.h"
#include "machine/server/family.h"

namespace reliquary::machine::server {

/// Serves the databases of the working directory. It has one thread, and opens none of them: each
/// family of dbins is a process, so that one that crashes or stalls harms no other.
class Server final : Workers {
 public:
  static constexpr std::size_t kMostConnections = 256;
  static constexpr std::size_t kMostFromOneSource = 128;
  static constexpr std::size_t kMostFailedLogins = 10;

  struct Setup {
    table::Options options;
    std::chrono::milliseconds idle{};
    /// Runs a function in a new process that has only these descriptors. Less than 0 for failure.
    std::function<pid_t(std::vector<int>, const std::function<void()>&)> spawn;
  };

  /// It makes `system` if that is not there.
  explicit Server(Setup setup);

  void add_listener(channel::Line listener) { listeners_.push_back(std::move(listener)); }
  void add_serial(const base::Path& device);
  /// Returns when all transactions have been undone and the accounts written.
  void run(const std::atomic<bool>& is_stopping);

  bool has_room(const channel::Arrival& from) override;
  Worker* start(const channel::Arrival& from, const channel::Identity& host,
                std::int64_t user) override;
  void part_from(const Connection& connection) override;

 private:
  using Clock = Connection::Clock;

  void step();
  void admit(const channel::Line& listener);
  /// False if it has ended.
  bool hear(Worker& worker);
  void hear_clerk();
  void keep_time(Clock::time_point now);
  void settle_accounts();
  void end_interval();
  std::size_t failures_of(const std::string& source) const;

  Setup setup_;
  base::File login_lock_ = base::File::scratch();
  std::vector<channel::Line> listeners_;
  std::list<Worker> workers_;
  std::list<Connection> connections_;
  std::optional<Worker> clerk_;
  std::optional<Configuration> configuration_;
  std::uint16_t last_family_ = 0;
  std::deque<std::pair<Clock::time_point, std::string>> failures_;  ///< Of the last minute.

  struct Account {
    Usage used;
    std::int64_t charged = 0;
    bool has_grown = false;
  };
  std::map<Charges::key_type, Account> accounts_;
  Clock::time_point settled_ = Clock::now();
  bool has_exits_ = false;
  bool is_full_ = false;
  Interval interval_;
  Clock::time_point interval_start_ = Clock::now();
};

}  // namespace reliquary::machine::server
