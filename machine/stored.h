#pragma once

#include "machine/context.h"
#include "table/transaction.h"

// Views and stored commands.

namespace reliquary::machine {

void define(const CreateView& command, Context& context, table::Transaction& transaction);
void define(const Define& command, Context& context, table::Transaction& transaction);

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
