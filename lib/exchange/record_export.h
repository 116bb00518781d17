#pragma once

#include "table/view.h"

// What an export must find out about a table that keeps records.

namespace reliquary::exchange {

/// Whether its values alone would not give back all of its bytes.
bool has_unusual_records(const table::View& view, const table::Table& table);

/// Its key is one of bytes. Unless every row also has a value for it, and no two the same, this
/// makes it a plain index and returns true.
bool weaken_key(const table::View& view, table::Table& table);

}  // namespace reliquary::exchange
