#pragma once

#include "exchange/row_writer.h"

namespace reliquary::cli {

/// An aligned table for standard output, which must be a terminal. If it is taller than that, it is
/// shown through $PAGER, or else `less` or `more`. Leaving the pager early throws `interrupted`.
std::unique_ptr<exchange::RowWriter> make_paged_table(const exchange::Shape& shape, bool header);

}  // namespace reliquary::cli
