#include "store/postgres/connection.h"

#include <dlfcn.h>
#include <libpq-fe.h>
#include <poll.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <thread>
#include <utility>

#include "base/bytes.h"
#include "base/file.h"
#include "base/hash.h"
#include "base/interrupt.h"

namespace reliquary::store::postgres {
namespace {

using base::Error;
using base::Fault;

constexpr std::string_view kLockNotAvailable = "55P03";

// A program's C library closes its databases as it exits, so nothing that they need may be gone by
// then: neither OpenSSL, nor any static object here.
void* load_libpq() {
  constexpr std::uint64_t kNoCleaningAtExit = 0x80000;  // OPENSSL_INIT_NO_ATEXIT
  void* const library = ::dlopen("libpq.so.5", RTLD_NOW | RTLD_LOCAL);
  if (void* const start = library != nullptr ? ::dlsym(library, "OPENSSL_init_crypto") : nullptr)
    reinterpret_cast<int (*)(std::uint64_t, const void*)>(start)(kNoCleaningAtExit, nullptr);
  return library;
}

void* symbol(const char* name) {
  static void* const kLibrary = load_libpq();
  void* found = kLibrary != nullptr ? ::dlsym(kLibrary, name) : nullptr;
  if (found == nullptr)
    throw Error{Fault::not_found, "a database in PostgreSQL needs libpq.so.5"}.advise(
        "on Debian, install libpq5");
  return found;
}

/// One of libpq's functions, with the type that its header gives it.
#define PQ(name)                                                                          \
  ([] {                                                                                   \
    static const auto kFound = reinterpret_cast<decltype(&PQ##name)>(symbol("PQ" #name)); \
    return kFound;                                                                        \
  }())

std::string first_line(const char* message) {
  const std::string_view text = message != nullptr ? message : "";
  return std::string{text.substr(0, text.find('\n'))};
}

/// If that fails, the command just runs to its end.
void cancel(pg_conn* connection) {
  const std::unique_ptr<PGcancel, void (*)(PGcancel*)> request{PQ(getCancel)(connection),
                                                               PQ(freeCancel)};
  std::array<char, 256> cause{};
  if (request) PQ(cancel)(request.get(), cause.data(), cause.size());
}

/// libpq has a line for each host that it tried, and indents its hints.
std::string causes_in(std::string_view message) {
  std::string causes;
  while (!message.empty()) {
    const std::string_view line = message.substr(0, message.find('\n'));
    if (!line.starts_with('\t')) (causes += causes.empty() ? "" : "; ") += line;
    message.remove_prefix(std::min(line.size() + 1, message.size()));
  }
  return causes;
}

}  // namespace

void check_uri(const std::string& uri) {
  const bool is_plain = std::ranges::all_of(
      uri, [](char it) { return it > ' ' && it <= '~' && it != '"' && it != '\\'; });
  // No message repeats it, or libpq's own words about it, which might hold a password.
  const std::unique_ptr<PQconninfoOption, void (*)(PQconninfoOption*)> options{
      PQ(conninfoParse)(uri.c_str(), nullptr), PQ(conninfoFree)};
  if (!options || !is_plain ||
      !(uri.starts_with("postgresql://") || uri.starts_with("postgres://")))
    throw Error{Fault::usage, "a store is local, or a URI such as postgresql://user@host/database"};
  for (const PQconninfoOption* it = options.get(); it->keyword != nullptr; ++it) {
    if (it->val != nullptr && std::string_view{it->keyword}.ends_with("password"))
      throw Error{Fault::usage,
                  "a store's URI may not hold a password; put that in ~/.pgpass or $PGPASSWORD"};
  }
}

Rows::Rows(pg_result* result) : result_{result, PQ(clear)} {}

int Rows::size() const { return PQ(ntuples)(result_.get()); }

std::string_view Rows::bytes(int row, int column) const {
  if (row >= size()) throw Error{Fault::damaged, "a row is missing from the schema reliquary"};
  return {PQ(getvalue)(result_.get(), row, column),
          static_cast<std::size_t>(PQ(getlength)(result_.get(), row, column))};
}

std::int64_t Rows::number(int row, int column) const {
  if (PQ(fformat)(result_.get(), column) == 0) return std::stoll(std::string{bytes(row, column)});
  std::uint64_t bits = 0;
  for (const char byte : bytes(row, column)) bits = bits << 8U | static_cast<std::uint8_t>(byte);
  return static_cast<std::int64_t>(bits);
}

std::string array_of(std::span<const std::string_view> items) {
  constexpr std::uint64_t kBytea = 17;
  base::Bytes out;
  // One dimension, no nulls, the type, the length, and the first index.
  for (const std::uint64_t word :
       std::initializer_list<std::uint64_t>{1, 0, kBytea, items.size(), 1})
    base::append_big_endian(out, word, 4);
  for (const std::string_view item : items) {
    base::append_big_endian(out, item.size(), 4);
    out += item;
  }
  return std::string{view(out)};
}

const std::string& host_name() {
  static const std::string& kName = *new std::string{[] {
    if (const char* given = std::getenv("RELIQUARY_HOST"); given != nullptr && *given != '\0')
      return std::string{given};
    std::array<char, HOST_NAME_MAX + 1> name{};
    ::gethostname(name.data(), HOST_NAME_MAX);
    return std::string{name.data()};
  }()};
  return kName;
}

const std::string& host_key() {
  static const std::string& kKey = *new std::string{[] {
    std::array<char, 64> boot{};
    if (auto file = base::File::try_open("/proc/sys/kernel/random/boot_id", 0)) file->read(boot);
    std::error_code ignored;
    return fmt::format(
        "{:016x}",
        base::checksum(fmt::format(
            "{} {} {}", boot.data(),
            std::filesystem::read_symlink("/proc/self/ns/pid", ignored).native(), host_name())));
  }()};
  return kKey;
}

Connection::Connection(const std::string& uri, std::string subject)
    : subject_{std::move(subject)}, connection_{nullptr, PQ(finish)} {
  check_uri(uri);
  const std::string name = fmt::format("reliquary {} {}", host_key(), ::getpid());
  // What comes before the URI is a default, and what comes after overrides it.
  const std::array<const char*, 9> keys{
      "connect_timeout",  "target_session_attrs", "keepalives_idle", "keepalives_interval",
      "keepalives_count", "tcp_user_timeout",     "dbname",          "application_name"};
  const char* timeout = std::getenv("PGCONNECT_TIMEOUT") != nullptr ? nullptr : "10";
  const std::array<const char*, 9> values{timeout, "read-write", "10",        "5",
                                          "3",     "25000",      uri.c_str(), name.c_str()};
  connection_.reset(PQ(connectdbParams)(keys.data(), values.data(), 1));
  if (PQ(status)(connection_.get()) != CONNECTION_OK)
    throw Lost{Error{Fault::io, "cannot reach the store of {}: {}", subject_,
                     causes_in(PQ(errorMessage)(connection_.get()))}};
  PQ(setNoticeProcessor)
  (
      connection_.get(), [](void*, const char*) {}, nullptr);
  // The server is to notice within half a minute that we have died, and to sync what we commit.
  // No other role's function may stand in for one of the server's own.
  run("SET search_path = '';"
      "SET tcp_keepalives_idle = 10; SET tcp_keepalives_interval = 5; SET tcp_keepalives_count = 3;"
      "SET tcp_user_timeout = 25000; SET jit = off; SET default_transaction_isolation = 'read "
      "committed';"
      "SELECT set_config(name, '0', false) FROM unnest(ARRAY['statement_timeout', 'lock_timeout', "
      "'idle_session_timeout', 'idle_in_transaction_session_timeout', 'transaction_timeout']) AS "
      "name WHERE current_setting(name, true) <> '0';"
      "SELECT set_config('synchronous_commit', 'on', false) WHERE "
      "current_setting('synchronous_commit') = 'off'");
}

Rows Connection::finish(int was_sent, bool may_cancel, bool* has_timed_out) {
  pg_conn* const it = connection_.get();
  Rows last{nullptr};
  bool is_cancelled = false;
  for (bool is_sound = was_sent != 0; is_sound;) {
    if (PQ(isBusy)(it) == 0) {
      Rows next{PQ(getResult)(it)};
      if (!next.result_) break;
      if (!last.result_ || PQ(resultStatus)(last.result_.get()) != PGRES_FATAL_ERROR)
        last = std::move(next);
      continue;
    }
    pollfd readable{socket(), POLLIN, 0};
    ::poll(&readable, 1, 200);
    if (may_cancel && base::interrupt_requested && !std::exchange(is_cancelled, true)) cancel(it);
    is_sound = PQ(consumeInput)(it) != 0;
  }
  const bool has_failed =
      !last.result_ || PQ(resultStatus)(last.result_.get()) == PGRES_FATAL_ERROR;
  const auto field = [&](int code) {
    return first_line(PQ(resultErrorField)(last.result_.get(), code));
  };
  if (PQ(status)(it) != CONNECTION_OK ||
      (has_failed && field(PG_DIAG_SEVERITY_NONLOCALIZED) != "ERROR"))
    throw Lost{Error{Fault::io, "the connection to the store of {} has been lost", subject_}};
  if (is_cancelled) base::check_interrupt();
  if (!has_failed) return last;
  if (has_timed_out == nullptr || field(PG_DIAG_SQLSTATE) != kLockNotAvailable)
    throw Error{Fault::io, "the store of {} says: {}", subject_, field(PG_DIAG_MESSAGE_PRIMARY)};
  *has_timed_out = true;
  return last;
}

Rows Connection::query(const std::string& sql, std::initializer_list<std::string_view> parameters) {
  return finish(send(sql, parameters), true);
}

std::future<Rows> Connection::query_ahead(std::string sql, std::string parameter) {
  return std::async(std::launch::async,
                    [this, sql = std::move(sql), parameter = std::move(parameter)] {
                      return finish(send(sql, {parameter}), false);
                    });
}

int Connection::send(const std::string& sql, std::initializer_list<std::string_view> parameters) {
  std::vector<const char*> values;
  std::vector<int> lengths;
  for (const std::string_view it : parameters) {
    values.push_back(it.empty() ? "" : it.data());
    lengths.push_back(static_cast<int>(it.size()));
  }
  const std::vector<int> binary(values.size(), 1);
  return PQ(sendQueryParams)(connection_.get(), sql.c_str(), static_cast<int>(values.size()),
                             nullptr, values.data(), lengths.data(), binary.data(), 1);
}

Rows Connection::ask(const std::string& sql, bool may_cancel, bool* has_timed_out) {
  return finish(PQ(sendQuery)(connection_.get(), sql.c_str()), may_cancel, has_timed_out);
}

Rows Connection::run(const std::string& sql) { return ask(sql, true); }

void Connection::run_to_the_end(const std::string& sql) { ask(sql, false); }

bool Connection::try_run(const std::string& sql, std::chrono::milliseconds wait) {
  const std::string limited =
      fmt::format("SET LOCAL lock_timeout = {}; {}; SET LOCAL lock_timeout = 0",
                  std::clamp<std::int64_t>(wait.count(), 1, INT32_MAX), sql);
  bool has_timed_out = false;
  ask(limited, true, &has_timed_out);
  if (has_timed_out && is_in_transaction()) run("ROLLBACK");
  return !has_timed_out;
}

bool Connection::is_alive() {
  // A server that is stopping says why, and only then closes.
  for (pollfd readable{socket(), POLLIN, 0}; ::poll(&readable, 1, 0) > 0;) {
    if (PQ(consumeInput)(connection_.get()) == 0) return false;
  }
  return PQ(status)(connection_.get()) == CONNECTION_OK;
}

bool find_out(const std::string& uri, const std::string& subject, const Lost& lost,
              const std::function<std::optional<bool>(Connection&)>& ask) {
  using namespace std::chrono_literals;
  for (const auto deadline = std::chrono::steady_clock::now() + 30s;
       std::chrono::steady_clock::now() < deadline; std::this_thread::sleep_for(200ms)) {
    try {
      Connection fresh{uri, subject};
      if (const auto answer = ask(fresh)) return *answer;
    } catch (const Lost&) {
      continue;
    } catch (const Error&) {
      break;
    }
  }
  throw Error{lost}.advise("the transaction may have been committed: look before you repeat it");
}

bool Connection::is_in_transaction() const {
  return PQ(transactionStatus)(connection_.get()) != PQTRANS_IDLE;
}

int Connection::server_process() const { return PQ(backendPID)(connection_.get()); }

int Connection::socket() const { return PQ(socket)(connection_.get()); }

}  // namespace reliquary::store::postgres
