#pragma once

#include <array>

#include "exchange/dialect.h"

namespace reliquary::exchange {

/// A date, a time of day or both, as people write them: `3/4/2025`, `03-APR-25`, `9:05 PM`.
struct WrittenMoment {
  bool has_date = false;
  std::array<int, 3> parts{};
  std::optional<DateOrder> order;  ///< Set if the way that it is written shows it.
  bool has_short_year = false;
  char separator = ' ';
  std::string clock;  ///< In ISO 8601; or empty.
  bool has_seconds = false;

  static std::optional<WrittenMoment> scan(std::string_view text);

  /// The date in ISO 8601, if there is such a day. `assumed` counts only if `order` is not set.
  std::optional<std::string> date(DateOrder assumed, int first_year) const;
};

/// How the dates of one field are written, as far as is known.
struct DateNotation {
  std::optional<DateOrder> order;
  std::optional<int> first_year;
};

std::string_view name_of(DateOrder order);

}  // namespace reliquary::exchange
