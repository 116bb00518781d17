#include "machine/server/server.h"

#include <poll.h>
#include <sys/socket.h>
#include <sys/wait.h>

namespace reliquary::machine::server {
namespace {

using namespace std::chrono_literals;
using Kind = Frame::Kind;

/// So that a dbin is a positive integer of two bytes.
constexpr std::uint16_t kLastFamily = INT16_MAX / kFamilySize;

pollfd watch(const channel::Line& line, bool reads, bool writes) {
  return {reads || writes ? line.descriptor() : -1,
          static_cast<short>((reads ? POLLIN : 0) | (writes ? POLLOUT : 0)), 0};
}

bool is_readable(const pollfd& it) { return (it.revents & ~POLLOUT) != 0; }

void reap(pid_t process) {
  while (::waitpid(process, nullptr, 0) < 0 && errno == EINTR) continue;
}

}  // namespace

Server::Server(Setup setup) : setup_{std::move(setup)} {
  {
    auto ends = FrameLine::make_pair();
    const pid_t process = setup_.spawn({ends.second.line().descriptor()},
                                       [&] { serve_as_clerk(ends.second, setup_.options); });
    clerk_.emplace(Worker{std::move(ends.first), process});
  }
  while (!configuration_) {
    clerk_->line.line().await(POLLIN, -1);
    hear_clerk();
  }
  interval_.unused_dbins = configuration_->dbins;
}

void Server::add_serial(const base::Path& device) {
  connections_.emplace_back(channel::Arrival{channel::open_serial(device, true), device}, device,
                            static_cast<Workers&>(*this));
}

std::size_t Server::failures_of(const std::string& source) const {
  return static_cast<std::size_t>(
      std::ranges::count_if(failures_, [&](const auto& it) { return it.second == source; }));
}

bool Server::has_room(const channel::Arrival& from) {
  const bool was_full = std::exchange(is_full_, std::ssize(workers_) >= configuration_->dbins);
  interval_.refused_dbins += is_full_ && !was_full ? 1 : 0;
  // Logins that are under way count as failures, so that many at once gain no more tries.
  const auto trying = static_cast<std::size_t>(std::ranges::count_if(
      workers_, [&](const Worker& it) { return it.is_logging_in && it.source == from.source; }));
  return !is_full_ && (trying == 0 || trying + failures_of(from.source) < kMostFailedLogins);
}

Worker* Server::start(const channel::Arrival& from, const channel::Identity& host,
                      std::int64_t user) {
  do {
    last_family_ = static_cast<std::uint16_t>(last_family_ % kLastFamily + 1);
  } while (std::ranges::count(workers_, last_family_ * kFamilySize, &Worker::dbin) > 0);
  const FamilySetup family{static_cast<std::uint16_t>(last_family_ * kFamilySize),
                           host.representation,
                           {host.id, from.account.value_or(user), from.account.has_value()},
                           failures_of(from.source) >= kMostFailedLogins,
                           setup_.idle,
                           login_lock_.descriptor(),
                           setup_.options};
  try {
    auto ends = FrameLine::make_pair();
    const pid_t process = setup_.spawn({ends.second.line().descriptor(), family.login_lock},
                                       [&] { serve_family(ends.second, family); });
    if (process < 0) throw base::system_error("start", "a process for a dbin", errno);
    interval_.unused_dbins = std::clamp<std::int64_t>(
        configuration_->dbins - std::ssize(workers_) - 1, 0, interval_.unused_dbins);
    return &workers_.emplace_back(
        Worker{std::move(ends.first), process, family.dbin, nullptr, 0, from.source});
  } catch (const base::Error& error) {
    setup_.options.warn(error.what());
    ++interval_.refused_dbins;
    return nullptr;
  }
}

void Server::part_from(const Connection& connection) {
  for (Worker& it : workers_) {
    if (it.connection == &connection) it.connection = nullptr;
  }
}

void Server::admit(const channel::Line& listener) {
  auto arrival = channel::accept_from(listener);
  if (!arrival || connections_.size() >= kMostConnections) return;
  const auto is_alike = [&](const Connection& it) {
    return it.arrival().source == arrival->source;
  };
  if (std::cmp_less(std::ranges::count_if(connections_, is_alike), kMostFromOneSource))
    connections_.emplace_back(std::move(*arrival), base::Path{}, static_cast<Workers&>(*this));
}

bool Server::hear(Worker& worker) {
  const bool is_alive = worker.line.receive();
  while (auto frame = worker.line.take()) {
    if (frame->kind == Kind::used) {
      const auto bill = frame->as<Bill>();
      Account& account = accounts_[{bill.host, bill.user}];
      account.used += bill.usage;
      account.has_grown = true;
      interval_.dbins += bill.usage;
    } else if (frame->kind == Kind::denied) {
      failures_.emplace_back(Clock::now(), worker.source);
      setup_.options.warn(fmt::format("a login from {} has failed", worker.source));
    } else if (frame->kind == Kind::reconfigure) {
      end_interval();
      clerk_->line.put(*frame);
    } else if (worker.connection != nullptr) {
      worker.connection->take(worker, std::move(*frame));
    }
    worker.is_logging_in = false;
  }
  if (is_alive) return true;
  if (worker.connection != nullptr) worker.connection->forget(worker);
  reap(worker.process);
  has_exits_ = true;
  return false;
}

void Server::hear_clerk() {
  if (!clerk_->line.receive())
    throw base::Error{base::Fault::io, "the database system cannot be kept"};
  while (const auto frame = clerk_->line.take()) configuration_ = frame->as<Configuration>();
}

void Server::settle_accounts() {
  for (auto& [user, time] : accounts_) {
    if (!std::exchange(time.has_grown, false)) continue;
    const std::int64_t ticks = time.used.in_idm_units(Usage::kCpu);
    Bill bill{user.first, user.second};
    bill.usage.figures[Usage::kCpu] = ticks - std::exchange(time.charged, ticks);
    clerk_->line.put(Frame::of(Kind::charge, bill));
  }
  clerk_->line.put({Kind::settle});
  settled_ = Clock::now();
  has_exits_ = false;
}

void Server::end_interval() {
  const Clock::time_point now = Clock::now();
  interval_.length.figures[Usage::kElapsed] = (now - std::exchange(interval_start_, now)) / 1us;
  if (configuration_->monitor_minutes > 0) clerk_->line.put(Frame::of(Kind::interval, interval_));
  interval_ = {.unused_dbins =
                   std::max<std::int64_t>(configuration_->dbins - std::ssize(workers_), 0)};
}

void Server::keep_time(Clock::time_point now) {
  while (!failures_.empty() && now - failures_.front().first > 1min) failures_.pop_front();
  if (now - settled_ > (has_exits_ ? 5s : 60s)) settle_accounts();
  if (configuration_->monitor_minutes > 0 &&
      now - interval_start_ >= std::chrono::minutes{configuration_->monitor_minutes})
    end_interval();
}

void Server::step() {
  std::vector<pollfd> watched{watch(clerk_->line.line(), true, clerk_->line.unsent() > 0)};
  for (const Worker& it : workers_)
    watched.push_back(watch(it.line.line(),
                            it.connection == nullptr || it.connection->has_room_for(it),
                            it.line.unsent() > 0));
  for (const Connection& it : connections_)
    watched.push_back({it.arrival().line.descriptor(), it.events(), 0});
  for (const channel::Line& it : listeners_) watched.push_back(watch(it, true, false));
  ::poll(watched.data(), watched.size(), 250);

  const Clock::time_point now = Clock::now();
  auto seen = watched.begin();
  if (is_readable(*seen++)) hear_clerk();
  workers_.remove_if([&](Worker& it) { return is_readable(*seen++) && !hear(it); });
  connections_.remove_if([&](Connection& it) {
    const bool goes_on = it.advance(is_readable(*seen++), now);
    (it.is_serial() ? interval_.serial_packets : interval_.socket_packets) +=
        it.take_packet_count();
    return !goes_on;
  });
  for (const channel::Line& it : listeners_) {
    if (is_readable(*seen++)) admit(it);
  }
  keep_time(now);
  for (Worker& it : workers_) it.line.send();
  clerk_->line.send();
}

void Server::run(const std::atomic<bool>& is_stopping) {
  while (!is_stopping) step();
  listeners_.clear();
  connections_.clear();
  for (const Clock::time_point limit = Clock::now() + 5s; !workers_.empty(); step()) {
    for (const Worker& it : workers_) {
      if (Clock::now() > limit) ::kill(it.process, SIGKILL);
    }
  }
  settle_accounts();
  end_interval();
  while (clerk_->line.send() && clerk_->line.unsent() > 0) clerk_->line.line().await(POLLOUT, -1);
  ::shutdown(clerk_->line.line().descriptor(), SHUT_WR);
  reap(clerk_->process);
}

}  // namespace reliquary::machine::server
