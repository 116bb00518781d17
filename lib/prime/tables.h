#pragma once

#include "prime/schema.h"
#include "table/transaction.h"

// A schema as tables, links and locks.

namespace reliquary::prime {

/// Where one record type is kept. It points into a catalog.
struct Tables {
  std::vector<const table::Table*> parts;
  const table::Index* calc = nullptr;
};
/// By record; or nothing if the files have not been allocated.
std::vector<Tables> find_tables(const Schema& schema, const table::Catalog& catalog);

/// The number that the table layer knows a set by.
inline std::uint64_t number_of_set(std::size_t set) { return set + 1; }

void allocate_files(table::Transaction& transaction, const Schema& schema);
void delete_files(table::Transaction& transaction);

}  // namespace reliquary::prime
