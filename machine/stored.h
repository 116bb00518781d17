#pragma once

#include "machine/context.h"
#include "table/transaction.h"

// Views and stored commands.

namespace reliquary::machine {

void define(const CreateView& command, Context& context, table::Transaction& transaction);
/// For one of a program's commands, it returns the number to execute it by.
std::uint64_t define(const Define& command, Context& context, table::Transaction& transaction);
/// Null unless it is one of a program's commands.
const table::Definition* program_of(const table::Catalog& catalog,
                                    const table::Definition& command);

/// A stored command, about to be run.
struct Invocation {
  std::vector<StoredStep> steps;
  std::map<std::string, Literal> arguments;
  table::UserId owner = table::kEveryone;
  Settings settings;

  /// Throws unless the command is there, the user may execute it, and the arguments fit.
  static Invocation of(const Execute& command, const Context& context);
  bool only_reads() const;
};

}  // namespace reliquary::machine
