#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string_view>

#include "exchange/row_writer.h"
#include "machine/tree.h"
#include "table/transaction.h"

namespace reliquary::machine {

/// How a command ended.
struct Done {
  std::string_view verb;  ///< What was done to `count` tuples, as in "deleted"; or empty.
  std::uint64_t count = 0;
  std::uint64_t duplicates = 0;  ///< Tuples that an index removed.
};

/// One user's conversation with the IDM: an open database, and perhaps a transaction on it, which
/// is rolled back if the session is destroyed. Outside a transaction each command is one.
class Session {
 public:
  Session(table::Options options, exchange::OpenResult open_result)
      : options_{std::move(options)}, open_result_{std::move(open_result)} {}

  void open(const base::Path& directory);
  /// A command that throws has changed nothing, and a transaction that was open still is.
  Done execute(const Command& command);
  /// Throws if a transaction is still open, having rolled it back.
  void finish();

 private:
  Done run(const Retrieve& command);
  Done run(const Append& command) { return update(command, "appended"); }
  Done run(const Replace& command) { return update(command, "replaced"); }
  Done run(const Delete& command) { return update(command, "deleted"); }
  template <class Definition>
  Done run(const Definition& command);
  Done run(const CreateDatabase& command);
  Done run(const Open& command);
  Done run(const Close& command);
  Done run(const BeginTransaction& command);
  Done run(const EndTransaction& command);
  Done run(const AbortTransaction& command);

  template <class Update>
  Done update(const Update& command, std::string_view verb);
  Done write(std::string_view verb,
             const std::function<std::uint64_t(table::Transaction&, const table::View&)>& work);
  const table::Database& database() const;
  void require_transaction() const;
  void forbid_transaction() const;

  table::Options options_;
  exchange::OpenResult open_result_;
  std::optional<table::Database> database_;
  std::unique_ptr<table::Transaction> transaction_;
  std::uint64_t depth_ = 0;  ///< Of `begin transaction`s that have not been ended.
  base::Place begun_at_;
};

}  // namespace reliquary::machine
