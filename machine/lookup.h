#pragma once

#include "machine/tree.h"
#include "table/catalog.h"

namespace reliquary::machine {

// Both throw `not_found` at the name's place, with the nearest name that there is.

const table::Table& find_relation(const table::Catalog& catalog, const Name& name);
std::size_t find_attribute(const table::Table& relation, const Name& name);

/// Whether `name` is `tid`, after any number of underscores, and is not one of the relation's own.
bool names_tuple_id(const table::Table& relation, std::string_view name);

}  // namespace reliquary::machine
