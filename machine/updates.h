#pragma once

#include <cstdint>

#include "machine/tree.h"
#include "table/transaction.h"

namespace reliquary::machine {

// Each is one statement's work: it reads `before`, and returns the number of tuples changed.

std::uint64_t perform(const Append& command, table::Transaction& transaction,
                      const table::View& before);
std::uint64_t perform(const Replace& command, table::Transaction& transaction,
                      const table::View& before);
std::uint64_t perform(const Delete& command, table::Transaction& transaction,
                      const table::View& before);

}  // namespace reliquary::machine
