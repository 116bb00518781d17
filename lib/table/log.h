#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "base/progress.h"
#include "table/change.h"
#include "table/head.h"

namespace reliquary::table {

/// A transaction in the log. Its changes follow in parts, which it lists by their digests.
struct Record {
  Stamp stamp;
  base::Digest previous{};  ///< The hash of the transaction before.
  History history;
  std::string user;
  std::string command;
  bool logged = true;  ///< If not, logging was off: it has no parts, and cannot be replayed.
  std::vector<base::Digest> parts;

  /// Sets the stamp's hash, and returns the record as it is stored.
  std::string seal();
  /// Throws `damaged` unless `sealed` is the intact record of `txn`.
  static Record unseal(std::string_view sealed, TxnNumber txn);
};

/// Encoded changes as a part, compressed if they are long enough to gain by it.
std::string pack_part(std::string_view changes);
void for_each_change(std::string_view part, const std::function<void(Change&&)>& visit);

/// The transactions that a log holds: those after `after`, up to and including `last`.
struct LogSpan {
  base::UniqueId database{};
  TxnNumber after;
  TxnNumber last;
};

/// Reads a log in order, from a database or an archive. Nothing is returned until it has been
/// checked against the chain of hashes; what fails throws `damaged`.
class LogReader {
 public:
  LogReader(const LogReader&) = delete;
  LogReader& operator=(const LogReader&) = delete;
  virtual ~LogReader() = default;

  const std::string& name() const { return name_; }
  const LogSpan& span() const { return span_; }

  /// The next record, or null at the end. It lasts until the next call.
  const Record* next();
  /// The current record as it is stored.
  std::string_view sealed() const { return sealed_; }
  /// Calls `visit` with each of the current record's parts, as they are stored. Once a record.
  void read_parts(const std::function<void(std::string_view)>& visit);

  void report_progress(const base::Progress& progress) const;

 protected:
  LogReader(std::string name, const LogSpan& span) : name_{std::move(name)}, span_{span} {}

  /// A record (part 0) or one of its parts. They are asked for or skipped strictly in order.
  virtual std::string fetch(TxnNumber txn, std::size_t part) = 0;
  virtual void skip(std::size_t /*parts*/) {}

 private:
  std::string name_;
  LogSpan span_;
  std::optional<Record> record_;
  std::string sealed_;
  std::size_t parts_read_ = 0;
};

/// Reads and decodes all the rest of a log, only to check it. Returns its last stamp, if it has
/// one.
std::optional<Stamp> read_through(LogReader& log, const base::Progress& progress,
                                  const std::function<void(const Record&)>& visit = {});

/// The log that a store holds, after `after`. The store must outlive the result.
std::unique_ptr<LogReader> read_stored_log(const store::Reader& store, std::string name,
                                           const LogSpan& span);

}  // namespace reliquary::table
