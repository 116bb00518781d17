#pragma once

#include "value/column.h"
#include "value/decimal.h"

namespace reliquary::value {

// Fixed decimals as 128-bit counts of their last place, which is far quicker than as a Decimal.

/// Whether values of `type` can be counted so.
inline bool is_countable(const Type& type) {
  return !type.complex && (type.kind == Kind::integer || type.kind == Kind::decimal) &&
         type.scale >= 0;
}

/// A value of such a type, counted in units of ten to the minus `scale`, which is at least its own.
/// Nothing if that is too many.
std::optional<Int128> units_at(const Column& column, std::size_t row, const Type& type, int scale);
/// Adds a value, counted in the last place of `type`. False, adding nothing, if it might not fit.
bool push_units(Column& column, Int128 units, const Type& type);

}  // namespace reliquary::value
