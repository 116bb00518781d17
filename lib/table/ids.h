#pragma once

#include "base/id.h"

namespace reliquary::table {

/// Counts from 1 in each table, and never changes while the row lives. In a Column it is a word.
using RowId = base::Id<struct RowTag>;
/// Counts from 1 in each database, with no gaps.
using TxnNumber = base::Id<struct TxnTag>;
/// A table or an index. It is never used again.
using ObjectId = base::Id<struct ObjectTag>;
/// Once a page has been committed, its id is never used again.
using PageId = base::Id<struct PageTag>;

}  // namespace reliquary::table
