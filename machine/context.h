#pragma once

#include <map>
#include <string>
#include <vector>

#include "machine/settings.h"
#include "query/stream.h"
#include "table/database.h"

namespace reliquary::machine {

/// How one piece of a command was run: ROOT, or an aggregate such as AOPSUM.
struct PlanReport {
  std::string piece;
  query::Step step;
  std::shared_ptr<const table::Catalog> catalog;

  /// A line for each relation, in the order that they are processed, as option 60 shows it.
  std::vector<std::string> as_idm_shows() const;
  /// A line for each step, with its estimated and actual rows.
  std::vector<std::string> as_tree() const;
};

/// The paths of the log archives that `load transaction` has named.
using LoadedLogs = std::map<std::string, std::string, std::less<>>;

/// All that one command is translated and run with. What it refers to must outlive it.
struct Context {
  const table::Database& database;
  const table::View& view;
  Settings settings;
  const LoadedLogs& logs;
  std::vector<PlanReport>& plans;

  /// For a step of a stored command: its parameters' values, and its owner.
  std::map<std::string, Literal> arguments;
  table::UserId delegate = table::kEveryone;

  query::Slot last_slot;
  std::size_t views_open = 0;
  std::size_t sources = 0;

  query::Slot new_slot() { return last_slot = last_slot.next(); }
  /// Starts a query, and notes its plan.
  query::Stream run(std::string piece, const query::Plan& plan,
                    std::vector<query::Expression> outputs);
  /// `literal`, or its value if it is a placeholder.
  const Literal& resolve(const Literal& literal) const;

  /// What `value` is ordered by: itself, unless it is text in an EBCDIC database.
  query::Expression in_order(query::Expression value) const;
  bool is_ebcdic() const;
};

/// The note that marks an EBCDIC database.
inline constexpr std::string_view kCharacterSetNote = "idm.characters";

}  // namespace reliquary::machine
