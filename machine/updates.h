#pragma once

#include <cstdint>

#include "machine/context.h"
#include "table/transaction.h"

namespace reliquary::machine {

// Each reads the context's view, and returns the number of tuples that it changed.

std::uint64_t perform(const Append& command, Context& context, table::Transaction& transaction);
std::uint64_t perform(const Replace& command, Context& context, table::Transaction& transaction);
std::uint64_t perform(const Delete& command, Context& context, table::Transaction& transaction);
std::uint64_t perform(const Truncate& command, Context& context, table::Transaction& transaction);

}  // namespace reliquary::machine
