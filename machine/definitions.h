#pragma once

#include "machine/tree.h"
#include "table/transaction.h"

namespace reliquary::machine {

// The commands that change a schema. Each is one statement's work.

void define(const CreateRelation& command, table::Transaction& transaction);
void define(const Destroy& command, table::Transaction& transaction);
void define(const CreateIndex& command, table::Transaction& transaction);
void define(const DestroyIndex& command, table::Transaction& transaction);

void create_database(const CreateDatabase& command, const table::Options& options);

}  // namespace reliquary::machine
