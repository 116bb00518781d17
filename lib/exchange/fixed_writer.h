#pragma once

#include "base/progress.h"
#include "exchange/dialect.h"
#include "exchange/row_writer.h"

namespace reliquary::exchange {

/// Writes rows as the records of `dialect`'s copybook. Each column needs an item of its name; an
/// item with no column is left blank or zero.
std::unique_ptr<RowWriter> make_fixed_writer(const Shape& shape, const Dialect& dialect, Write out,
                                             base::Warn warn);

}  // namespace reliquary::exchange
