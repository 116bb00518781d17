#pragma once

#include "machine/context.h"
#include "table/transaction.h"

namespace reliquary::machine {

/// Turns a `permit` or a `deny` into the database's access rules.
void define(const Protect& command, Context& context, table::Transaction& transaction);

}  // namespace reliquary::machine
