#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string_view>

#include "exchange/row_writer.h"
#include "machine/context.h"
#include "table/transaction.h"

namespace reliquary::machine {

/// How a command ended.
struct Done {
  std::string_view verb;  ///< What was done to `count` tuples, as in "deleted"; or empty.
  std::uint64_t count = 0;
  std::uint64_t duplicates = 0;  ///< Tuples that an index removed.
  std::vector<PlanReport> plans;
};

/// One user's conversation with the IDM: an open database, and perhaps a transaction on it, which
/// is rolled back if the session is destroyed. Outside a transaction each command is one.
class Session {
 public:
  Session(table::Options options, exchange::OpenResult open_result)
      : options_{std::move(options)}, open_result_{std::move(open_result)} {}

  Session(const Session&) = delete;
  Session& operator=(const Session&) = delete;
  ~Session() { close(); }

  void open(const base::Path& directory);
  /// A command that throws has changed nothing, and a transaction that was open still is.
  Done execute(const Command& command);
  /// Throws if a transaction is still open, having rolled it back.
  void finish();

  const Settings& settings() const { return settings_; }
  bool is_in_transaction() const { return transaction_ != nullptr; }
  /// See `known_names`; none if no database is open.
  std::vector<std::string> names();

 private:
  Done run(const Retrieve& command);
  Done run(const Append& command) { return update(command, "appended"); }
  Done run(const Replace& command) { return update(command, "replaced"); }
  Done run(const Delete& command) { return update(command, "deleted"); }
  Done run(const Truncate& command);
  Done run(const Execute& command);
  /// For the commands that change a schema, and those that act on whole databases.
  template <class Other>
  Done run(const Other& command);
  Done run(const LoadTransaction& command);
  Done run(const RollForward& command);
  Done run(const Open& command);
  Done run(const Close& command);
  Done run(const Sync& command);
  Done run(const BeginTransaction& command);
  Done run(const EndTransaction& command);
  Done run(const AbortTransaction& command);
  Done run(const Set& command);
  Done run(const Help& command);

  template <class Update>
  Done update(const Update& command, std::string_view verb);
  Done read(std::string_view verb, const std::function<std::uint64_t(Context&)>& work);
  Done write(std::string_view verb,
             const std::function<std::uint64_t(Context&, table::Transaction&)>& work);
  bool may_override(const base::Path& directory) const;
  void close();
  void close_if_named(const Name& name);
  const table::Database& database() const;
  void require_transaction() const;
  void forbid_transaction() const;

  table::Options options_;
  exchange::OpenResult open_result_;
  Settings settings_;
  LoadedLogs logs_;
  std::optional<table::Database> database_;
  std::unique_ptr<table::Transaction> transaction_;
  std::uint64_t depth_ = 0;  ///< Of `begin transaction`s that have not been ended.
  base::Place begun_at_;
  /// The directory whose `system` had us as its DBA when option 14 was set.
  std::optional<base::Path> overrides_in_;
};

}  // namespace reliquary::machine
