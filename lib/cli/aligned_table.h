#pragma once

#include "exchange/row_writer.h"

namespace reliquary::cli {

using exchange::Write;

/// Rows in columns, for people. The first rows decide the widths, and a later one that is wider
/// widens its column from there on. Control characters are shown as escapes.
std::unique_ptr<exchange::RowWriter> make_aligned_table(const exchange::Shape& shape, bool header,
                                                        Write out);

}  // namespace reliquary::cli
