#pragma once

#include "machine/tree.h"
#include "table/catalog.h"

namespace reliquary::machine {

// Both throw `not_found` at the name's place, with the nearest name that there is.

const table::Table& find_relation(const table::Catalog& catalog, const Name& name);
std::size_t find_attribute(const table::Table& relation, const Name& name);

}  // namespace reliquary::machine
