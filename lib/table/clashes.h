#pragma once

#include <vector>

#include "base/error.h"
#include "table/editor.h"

// Finding the rows that break a unique index. Errors speak of them as `shown` does, which may be a
// subschema's catalog.

namespace reliquary::table {

/// Told of a row that breaks a rule. If it returns, the row is left out.
using Refuse = std::function<void(const base::RowError&)>;

/// Whether any of `suspects`, which come from inserting `rows`, truly clashes in `view`.
bool any_clash(const View& view, const std::vector<Suspects>& suspects, const Block& rows);

/// Of `rows`, which are not in `view`, those that can be inserted one after another with no clash.
/// One that cannot is given to `refuse`, unless `skip` is set or its index drops duplicates.
value::Selection rows_that_fit(const View& view, const Catalog& shown, const Table& table,
                               const Block& rows, bool skip, const Refuse& refuse);

/// The ids, ascending, of the suspects that must be deleted for their index to be unique in `view`.
/// Throws `duplicate_key` if there are any, unless `drop` is set or the index drops duplicates.
value::Column surplus_rows(const View& view, const Catalog& shown, const Suspects& suspects,
                           bool drop);

}  // namespace reliquary::table
