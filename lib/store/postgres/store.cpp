// A reader is a REPEATABLE READ transaction. A writer is a transaction that holds an advisory lock,
// so that there is one among all hosts.

#include <unistd.h>

#include <algorithm>
#include <map>
#include <utility>

#include "base/bytes.h"
#include "base/hash.h"
#include "base/process.h"
#include "store/lock_file.h"
#include "store/postgres/home.h"
#include "store/postgres/pages.h"

namespace reliquary::store::postgres {
namespace {

using namespace std::chrono_literals;
using base::Error;
using base::Fault;

constexpr std::size_t kBatchBytes = std::size_t{4} << 20U;

/// Which table has a database's pages, and how far it has got.
struct State {
  std::string table;
  std::int64_t commits = 0;
  bool has_claims = false;

  static State read(const Home& home, Connection& connection, std::string_view first) {
    const Rows row =
        connection.run(fmt::format("{0}SELECT quote_ident(pages), commits, (SELECT count(*) FROM "
                                   "reliquary.documents WHERE number = {1} AND name = '{2}' AND "
                                   "bytes <> '') FROM reliquary.databases WHERE number = {1}",
                                   first, home.number(), kClaims.name));
    if (row.size() == 0)
      throw Error{Fault::refused, "{} has been removed since it was opened", home.subject()};
    return {fmt::format("reliquary.{}", row.bytes(0)), row.number(0, 1), row.number(0, 2) != 0};
  }
};

class PostgresReader final : public Reader {
 public:
  PostgresReader(std::shared_ptr<Home> home, std::shared_ptr<void> entry)
      : home_{std::move(home)}, entry_{std::move(entry)}, state_{begin()} {}

  std::optional<std::string_view> get(std::string_view key) const override {
    const auto value = get_next(key, {});
    return value ? std::optional{value->bytes} : std::nullopt;
  }
  std::optional<Excerpt> get_next(std::string_view key, const Outlook& outlook) const override {
    const std::lock_guard lock{mutex_};
    if (!connection_) throw Error{Fault::io, "the transaction has already ended"};
    return pages_.get(*connection_, state_.table, key, outlook);
  }
  void rest() override {
    pages_.pause();
    connection_.reset();
  }
  bool resume() override {
    // If it has not rested, someone may still be reading its snapshot.
    const State now = connection_ ? State::read(*home_, *home_->connect(), {}) : begin();
    state_.has_claims = now.has_claims;
    return now.table == state_.table && now.commits == state_.commits;
  }
  bool is_unclaimed() const override { return !state_.has_claims; }
  void confirm() const override {}

 private:
  State begin() {
    rest();
    connection_ = home_->connect_to_read();
    return State::read(*home_, *connection_, "BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY; ");
  }

  std::shared_ptr<Home> home_;
  std::shared_ptr<void> entry_;
  std::shared_ptr<Connection> connection_;
  mutable std::mutex mutex_;
  mutable Pages pages_{true};
  State state_;
};

class PostgresWriter final : public Writer {
 public:
  PostgresWriter(std::shared_ptr<Home> home, std::shared_ptr<void> entry,
                 std::chrono::milliseconds wait, std::string_view command)
      : home_{std::move(home)}, entry_{std::move(entry)}, connection_{home_->connect()} {
    home_->check_presence();
    const std::string name = fmt::format("{} (process {}, user {}, host {})", command, ::getpid(),
                                         base::user_name(), host_name());
    const std::string take_turn = fmt::format(
        "BEGIN; SELECT set_config('application_name', encode(decode('{}', 'hex'), 'escape'), "
        "true); SELECT pg_advisory_xact_lock({})",
        base::to_hex(name), home_->key(kTurnLock));
    if (!connection_->try_run(take_turn, wait)) {
      throw Error{Fault::busy, "{} is busy: {} is writing to it", home_->subject(), holder()}
          .advise(gave_up_after(wait));
    }
    table_ = State::read(*home_, *connection_, {}).table;
    home_->exchange_check(std::this_thread::get_id());
  }
  ~PostgresWriter() override {
    if (connection_) home_->exchange_check({});
  }

  std::optional<std::string_view> get(std::string_view key) const override {
    const std::lock_guard lock{mutex_};
    const auto changed = batch_.find(key);
    if (changed != batch_.end()) return changed->second;
    const auto value = pages_.get(connection(), table_, key, {});
    return value ? std::optional{value->bytes} : std::nullopt;
  }
  void confirm() const override {}

  void put(std::string_view key, std::string_view value) override {
    change(key, std::string{value});
  }
  void erase(std::string_view key) override { change(key, std::nullopt); }
  void erase_range(std::string_view first, std::string_view end) override {
    send_batch();
    if (connection()
            .query(
                fmt::format("DELETE FROM {} WHERE key >= $1::bytea AND key < $2::bytea RETURNING 1",
                            table_),
                {first, end})
            .size() > 0)
      pages_.clear();
  }
  void stage() override {}  // The server holds what has been sent.

  void commit() override {
    send_batch();
    if (const auto check = home_->exchange_check({})) {
      connection().run(
          fmt::format("SELECT pg_advisory_xact_lock_shared({})", home_->key(kClaimsLock)));
      check(connection());
    }
    const Receipt receipt{base::to_hex(base::new_unique_id()), connection().server_process()};
    connection().run(
        fmt::format("SELECT pg_advisory_xact_lock({0}); UPDATE reliquary.databases SET commits = "
                    "commits + 1 WHERE number = {1};"
                    "DELETE FROM reliquary.receipts WHERE number = {1} AND made < "
                    "clock_timestamp() - interval '10 minutes';"
                    "INSERT INTO reliquary.receipts VALUES ({1}, clock_timestamp(), '{2}')",
                    receipt.key(), home_->number(), receipt.token));
    try {
      std::exchange(connection_, nullptr)->run_to_the_end("COMMIT");
    } catch (const Lost& lost) {
      if (!was_committed(receipt, lost))
        throw Error{lost}.advise("the transaction was not committed");
      tell_user(fmt::format("{}, but the transaction was committed", lost.what()));
    }
  }

 private:
  /// A row that is there just if the commit happened, and a lock that is held until that is
  /// settled.
  struct Receipt {
    std::string token;
    int server_process = 0;

    std::string key() const { return fmt::format("{}, {}", +kReceiptLock, id()); }
    std::int64_t id() const { return static_cast<std::int64_t>(base::checksum(token) % INT32_MAX); }
  };

  Connection& connection() const {
    if (!connection_) throw Error{Fault::io, "the transaction has already ended"};
    return *connection_;
  }

  std::string holder() const {
    const Rows name = connection_->query(fmt::format(
        "SELECT application_name FROM pg_locks JOIN pg_stat_activity USING (pid) WHERE locktype = "
        "'advisory' AND granted "
        "AND objsubid = 2 AND datname = current_database() AND classid = {} AND objid = {}",
        +kTurnLock, home_->number()));
    return name.size() > 0 ? std::string{name.bytes(0)} : "another process";
  }

  void change(std::string_view key, std::optional<std::string> value) {
    batch_bytes_ += key.size() + (value ? value->size() : 0);
    batch_[std::string{key}] = std::move(value);
    if (batch_bytes_ >= kBatchBytes) send_batch();
    if (pages_.is_large()) pages_.clear();
  }

  void send_batch() {
    if (batch_.empty()) return;
    std::vector<std::string_view> erased;
    std::vector<std::string_view> keys;
    std::vector<std::string_view> values;
    for (const auto& [key, value] : batch_) {
      (value ? keys : erased).emplace_back(key);
      if (value) values.emplace_back(*value);
      pages_.forget(key);
    }
    if (!erased.empty())
      connection().query(
          fmt::format("DELETE FROM {} USING unnest($1::bytea[]) AS erased WHERE key = erased",
                      table_),
          {array_of(erased)});
    if (!keys.empty())
      connection().query(
          fmt::format("INSERT INTO {} SELECT * FROM unnest($1::bytea[], $2::bytea[]) ON CONFLICT "
                      "(key) DO UPDATE SET value = excluded.value",
                      table_),
          {array_of(keys), array_of(values)});
    batch_.clear();
    batch_bytes_ = 0;
  }

  /// Asks whichever server is now the primary. Touching the receipt makes any synchronous standby
  /// confirm the commit too.
  bool was_committed(const Receipt& receipt, const Lost& lost) const {
    return find_out(
        home_->location().uri, home_->subject(), lost,
        [&](Connection& fresh) -> std::optional<bool> {
          end_holder(fresh, receipt.server_process, kReceiptLock, receipt.id());
          if (!fresh.try_run(fmt::format("BEGIN; SELECT pg_advisory_xact_lock({})", receipt.key()),
                             5s))
            return std::nullopt;
          const bool is_there =
              fresh
                  .run(fmt::format("UPDATE reliquary.receipts SET token = token WHERE number = {} "
                                   "AND token = '{}' RETURNING 1",
                                   home_->number(), receipt.token))
                  .size() > 0;
          fresh.run_to_the_end("COMMIT");
          return is_there;
        });
  }

  std::shared_ptr<Home> home_;
  std::shared_ptr<void> entry_;
  std::shared_ptr<Connection> connection_;
  std::string table_;
  std::map<std::string, std::optional<std::string>, std::less<>> batch_;
  std::size_t batch_bytes_ = 0;
  mutable std::mutex mutex_;
  mutable Pages pages_{false};
};

class PostgresStore final : public Store {
 public:
  explicit PostgresStore(std::shared_ptr<Home> home)
      : home_{std::move(home)}, entry_{home_->enter()} {}

  std::unique_ptr<Reader> read() override {
    return std::make_unique<PostgresReader>(home_, entry_);
  }
  std::unique_ptr<Writer> write(std::chrono::milliseconds wait, std::string_view command) override {
    return std::make_unique<PostgresWriter>(home_, entry_, wait, command);
  }
  std::vector<User> other_users() const override { return home_->other_users(); }
  void exclude_others(std::chrono::milliseconds wait) override { home_->exclude_others(wait); }

 private:
  std::shared_ptr<Home> home_;
  std::shared_ptr<void> entry_;
};

}  // namespace

std::shared_ptr<Store> open_store(std::shared_ptr<Home> home) {
  return std::make_shared<PostgresStore>(std::move(home));
}

}  // namespace reliquary::store::postgres
