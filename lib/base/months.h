#pragma once

#include <algorithm>
#include <array>
#include <optional>

#include "base/names.h"

namespace reliquary::base {

/// 1 to 12, for a month's English name in any case, or its first three letters or more.
inline std::optional<int> month_named(std::string_view word) {
  static constexpr std::array<std::string_view, 12> kMonths{
      "january", "february", "march",     "april",   "may",      "june",
      "july",    "august",   "september", "october", "november", "december"};
  const auto* month = std::ranges::find_if(kMonths, [&](std::string_view name) {
    return word.size() >= 3 && equal_ignoring_case(name.substr(0, word.size()), word);
  });
  if (month == kMonths.end()) return std::nullopt;
  return static_cast<int>(month - kMonths.begin()) + 1;
}

}  // namespace reliquary::base
