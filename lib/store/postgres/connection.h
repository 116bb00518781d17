#pragma once

#include <chrono>
#include <functional>
#include <future>
#include <memory>
#include <optional>
#include <span>
#include <string>

#include "base/error.h"

struct pg_conn;
struct pg_result;

// libpq, which is loaded only when it is first needed.

namespace reliquary::store::postgres {

/// Throws `usage` unless it is a URI that libpq takes, with no password in it.
void check_uri(const std::string& uri);

/// The connection has gone, and with it any transaction.
class Lost : public base::Error {
 public:
  explicit Lost(base::Error error) : Error{std::move(error)} {}
};

/// Values are in PostgreSQL's binary form, and last as long as this.
class Rows {
 public:
  explicit Rows(pg_result* result);

  int size() const;
  std::string_view bytes(int row, int column = 0) const;
  std::int64_t number(int row = 0, int column = 0) const;

 private:
  friend class Connection;
  std::unique_ptr<pg_result, void (*)(pg_result*)> result_;
};

/// A `bytea[]`, as a parameter.
std::string array_of(std::span<const std::string_view> items);

/// Every failure throws. A statement that is waiting is cancelled if an interrupt is asked for.
class Connection {
 public:
  /// `subject` is what messages call the database.
  Connection(const std::string& uri, std::string subject);

  /// Parameters are in binary form, so each must be cast to `text`, `bytea` or `bytea[]`.
  Rows query(const std::string& sql, std::initializer_list<std::string_view> parameters = {});
  /// The same on another thread, so that the server works while we do, and its answer is read even
  /// if we are held up. Nothing else may use the connection until the result has gone.
  std::future<Rows> query_ahead(std::string sql, std::string parameter);
  /// Any number of statements, in one exchange. It returns the last one's rows, as text.
  Rows run(const std::string& sql);
  /// The same, but false, with any transaction rolled back, if a lock is not had in time.
  bool try_run(const std::string& sql, std::chrono::milliseconds wait);
  /// For a commit, which an interrupt must not leave in doubt.
  void run_to_the_end(const std::string& sql);

  /// As far as can be told without asking the server.
  bool is_alive();
  bool is_in_transaction() const;
  int server_process() const;
  int socket() const;

 private:
  /// Returns whether it was sent.
  int send(const std::string& sql, std::initializer_list<std::string_view> parameters);
  Rows ask(const std::string& sql, bool may_cancel, bool* has_timed_out = nullptr);
  Rows finish(int was_sent, bool may_cancel, bool* has_timed_out = nullptr);

  std::string subject_;

  std::unique_ptr<pg_conn, void (*)(pg_conn*)> connection_;
};

/// After a commit whose connection was `lost`: what `ask` finds out from whichever server is now
/// the primary. It is asked again, for half a minute, if it returns nothing or loses its connection
/// too.
bool find_out(const std::string& uri, const std::string& subject, const Lost& lost,
              const std::function<std::optional<bool>(Connection&)>& ask);

/// Tells this machine, since it was started, from any other; and so its processes from theirs.
const std::string& host_key();
/// For people.
const std::string& host_name();

}  // namespace reliquary::store::postgres
