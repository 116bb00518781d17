#include "store/postgres/home.h"

#include <unistd.h>

#include <algorithm>
#include <map>
#include <utility>

#include "base/whole_number.h"
#include "store/claims.h"
#include "store/shared.h"

namespace reliquary::store::postgres {
namespace {

using namespace std::chrono_literals;
using base::Error;
using base::Fault;

constexpr std::size_t kMostIdle = 2;
constexpr auto kEntryWait = 30s;
constexpr const char* kLeave = "SELECT pg_advisory_unlock_all()";

}  // namespace

std::optional<std::int64_t> number_of(Connection& connection, const Location& location) {
  const Rows found = connection.query(
      "SELECT number FROM reliquary.databases WHERE name = $1::text", {location.name});
  return found.size() > 0 ? std::optional{found.number()} : std::nullopt;
}

void end_holder(Connection& connection, int server_process, LockKind kind, std::int64_t id) {
  connection.run(
      fmt::format("SELECT pg_terminate_backend(pid) FROM pg_locks WHERE locktype = 'advisory' AND "
                  "pid = {} AND classid = {} AND objid = {}",
                  server_process, +kind, id));
}

Error in_use(const std::string& subject) {
  return {Fault::busy, "{} is in use; stop what has it open and try again", subject};
}

std::shared_ptr<Home> Home::of(const base::Path& directory) {
  static std::mutex mutex;
  static auto& homes = *new std::map<std::pair<std::string, std::string>, Shared<Home>>;
  const auto location = Location::of(directory);
  if (!location) return nullptr;
  const std::lock_guard lock{mutex};
  std::erase_if(homes, [](const auto& entry) { return entry.second.opened.expired(); });
  auto& known = homes[{location->uri, location->name}];
  auto home = known.lock(directory.native());
  if (!home) known = {home = std::make_shared<Home>(*location, directory)};
  return home;
}

Home::Home(Location location, std::string subject)
    : location_{std::move(location)}, subject_{std::move(subject)} {
  Connection& first = *idle_.emplace_back(std::make_unique<Connection>(location_.uri, subject_));
  const auto found = number_of(first, location_);
  if (!found)
    throw Error{Fault::not_found, "{} is no longer in its store, {}", subject_, location_.uri};
  number_ = *found;
}

std::unique_ptr<Connection> Home::take_idle() {
  std::erase_if(idle_, [](const auto& it) { return !it->is_alive(); });
  if (idle_.empty()) return std::make_unique<Connection>(location_.uri, subject_);
  std::unique_ptr<Connection> taken = std::move(idle_.back());
  idle_.pop_back();
  return taken;
}

std::shared_ptr<Connection> Home::lend(std::unique_ptr<Connection> connection,
                                       void (Home::*take_back)(std::unique_ptr<Connection>)) {
  return {connection.release(), [self = shared_from_this(), take_back](Connection* it) {
            std::unique_ptr<Connection> returned{it};
            try {
              if (returned->is_in_transaction()) returned->run_to_the_end("ROLLBACK");
              const std::lock_guard held{self->mutex_};
              (*self.*take_back)(std::move(returned));
            } catch (const Error&) {
              return;  // Closing it does the same.
            }
          }};
}

void Home::keep_idle(std::unique_ptr<Connection> connection) {
  if (idle_.size() < kMostIdle) idle_.push_back(std::move(connection));
}

void Home::keep_present(std::unique_ptr<Connection> connection) {
  if (!presence_) return void(presence_ = std::move(connection));
  connection->run_to_the_end(kLeave);
  keep_idle(std::move(connection));
}

std::shared_ptr<Connection> Home::connect() {
  const std::lock_guard lock{mutex_};
  return lend(take_idle(), &Home::keep_idle);
}

std::shared_ptr<Connection> Home::connect_to_read() {
  const std::lock_guard lock{mutex_};
  check_presence();
  return idle_.empty() && !excludes_others_ ? lend(std::move(presence_), &Home::keep_present)
                                            : connect();
}

void Home::ask(const std::function<void(Connection&)>& question) {
  const std::lock_guard lock{mutex_};
  presence_ && presence_->is_alive() ? question(*presence_) : question(*connect());
}

void Home::take_presence() {
  auto connection = take_idle();
  if (!connection->try_run(fmt::format("SELECT pg_advisory_lock_shared({})", key(kOpenLock)),
                           kEntryWait))
    throw Error{Fault::busy, "{} is being replaced or packed", subject_};
  presence_ = std::move(connection);
}

std::shared_ptr<void> Home::enter() {
  const std::lock_guard lock{mutex_};
  if (auto entry = entry_.lock()) return entry;
  take_presence();
  std::shared_ptr<void> entry{this, [self = shared_from_this()](void*) mutable {
                                const std::shared_ptr<Home> home = std::move(self);
                                const std::lock_guard held{home->mutex_};
                                if (!home->entry_.expired()) return;
                                home->excludes_others_ = false;
                                try {
                                  // Otherwise the next command could find us still there.
                                  if (const auto last = std::move(home->presence_))
                                    last->run_to_the_end(kLeave);
                                } catch (const Error&) {
                                  return;
                                }
                              }};
  entry_ = entry;
  return entry;
}

void Home::check_presence() {
  const std::lock_guard lock{mutex_};
  if ((voucher_ && !voucher_->is_alive()) || (excludes_others_ && !presence_->is_alive()))
    throw Error{
        Fault::io,
        "the connection to the store of {} has been lost, and with it our locks; open it again",
        subject_};
  if (!presence_ || !presence_->is_alive()) take_presence();
}

void Home::set_voucher(std::shared_ptr<Connection> voucher) {
  const std::lock_guard lock{mutex_};
  if (!voucher_) voucher_ = std::move(voucher);
}

std::vector<User> Home::other_users() {
  const Rows names = connect()->query(fmt::format(
      "SELECT DISTINCT application_name, classid = {} FROM pg_locks JOIN pg_stat_activity USING "
      "(pid) WHERE locktype = 'advisory' "
      "AND granted AND objsubid = 2 AND database = datid AND datname = "
      "current_database() AND classid IN ({}, {}) AND objid = {} ORDER BY 2 DESC",
      +kTurnLock, +kTurnLock, +kOpenLock, number_));
  const std::string ours = fmt::format("reliquary {} ", host_key());
  const bool has_writer = names.size() > 0 && names.number(0, 1) != 0;
  std::vector<User> users;
  for (int row = has_writer ? 1 : 0; row < names.size(); ++row) {
    const std::string_view name = names.bytes(row);
    const auto process =
        base::parse_whole_number<pid_t>(name.substr(name.rfind(' ') + 1)).value_or(0);
    if (name.starts_with(ours) && process == ::getpid()) continue;
    // Another host's process ids mean nothing here.
    users.push_back({name.starts_with(ours) ? process : 0,
                     has_writer && names.bytes(0).find(fmt::format("(process {},", process)) !=
                                       std::string::npos});
  }
  return users;
}

void Home::exclude_others(std::chrono::milliseconds wait) {
  const std::lock_guard lock{mutex_};
  check_presence();
  // It does not queue for the lock, since that would hold up the readers of those that it waits
  // for.
  const std::string attempt = fmt::format("SELECT pg_try_advisory_lock({})", key(kOpenLock));
  if (!keep_trying(base::deadline_in(wait),
                   [&] { return presence_->query(attempt).number() != 0; }))
    throw in_use(subject_);
  excludes_others_ = true;
}

Connection& Home::excluder() {
  const std::lock_guard lock{mutex_};
  if (!excludes_others_) throw in_use(subject_);
  return *presence_;
}

std::uint64_t Home::size() {
  return static_cast<std::uint64_t>(
      connect()
          ->query(fmt::format("SELECT pg_total_relation_size(('reliquary.' || pages)::regclass) "
                              "FROM reliquary.databases WHERE number = {}",
                              number_))
          .number());
}

std::string Home::name_of(const Document& document) const {
  return fmt::format("the row ({}, '{}') of reliquary.documents", number_, document.name);
}

std::string Home::read(const Document& document, Connection& connection) const {
  const Rows found = connection.query(
      fmt::format("SELECT bytes FROM reliquary.documents WHERE number = {} AND name = $1::text",
                  number_),
      {document.name});
  return found.size() > 0 ? std::string{found.bytes(0)} : "";
}

void Home::edit(const Document& document, std::chrono::milliseconds wait,
                const std::function<void(std::string&, Connection&)>& change) {
  const auto connection = connect();
  if (!connection->try_run(
          fmt::format("BEGIN; SELECT pg_advisory_xact_lock({})", key(document.lock)), wait))
    throw Error{Fault::busy, "the {} of {} have been locked for too long", document.name, subject_};
  const std::string before = read(document, *connection);
  std::string after = before;
  change(after, *connection);
  if (after != before)
    connection->query(
        fmt::format("INSERT INTO reliquary.documents VALUES ({}, $1::text, $2::bytea) ON CONFLICT "
                    "(number, name) DO UPDATE SET bytes = excluded.bytes",
                    number_),
        {document.name, after});
  connection->run_to_the_end("COMMIT");
}

void Home::check_at_commit(std::function<void(Connection&)> check) {
  const std::lock_guard lock{mutex_};
  if (writer_ == std::this_thread::get_id()) check_ = std::move(check);
}

std::function<void(Connection&)> Home::exchange_check(std::thread::id writer) {
  const std::lock_guard lock{mutex_};
  writer_ = writer;
  return std::exchange(check_, nullptr);
}

}  // namespace reliquary::store::postgres
