#pragma once

#include "machine/dictionary.h"

namespace reliquary::machine {

/// The log as a relation. It is read with `read_log`.
const SystemRelation& transact_relation();
inline constexpr std::size_t kTransactValue = 6;

/// A tuple for each tuple that was appended or deleted, and two for each that was replaced. `path`
/// is a log archive, or empty for the database's own log. Values are made only if they are
/// `wanted`.
table::Block read_log(const Context& context, const std::string& path,
                      const table::ColumnList& wanted);

}  // namespace reliquary::machine
