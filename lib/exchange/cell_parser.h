#pragma once

#include "base/error.h"
#include "exchange/date_notation.h"
#include "exchange/number_notation.h"
#include "value/column.h"

namespace reliquary::exchange {

struct Notation {
  NumberNotation numbers;
  DateNotation dates;
};

/// A value that cannot be read until more is known of how the file is written. It is no fault of
/// one row, and the whole file may settle it.
class Unsettled : public base::Error {
 public:
  explicit Unsettled(base::Error error) : Error{std::move(error)} {}
};

/// Adds the value that a file spells as `text` to a column of `type`, or throws, adding nothing.
void push_written(value::Column& column, std::string_view text, const value::Type& type,
                  const Notation& notation);

}  // namespace reliquary::exchange
