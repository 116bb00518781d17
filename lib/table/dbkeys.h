#pragma once

#include "table/view.h"

namespace reliquary::table {

/// The highest database key that a row of this table can have.
value::Word most_dbkey(const Table& table);

/// Puts a new key in place of each that is 0 or missing: see Table::family.
void give_dbkeys(const View& view, const Table& table, value::Column& keys);

}  // namespace reliquary::table
