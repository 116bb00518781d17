#pragma once

#include <charconv>
#include <optional>
#include <string_view>

namespace reliquary::base {

/// The number that all of `text` spells in decimal, if an `Integer` can hold it.
template <class Integer>
std::optional<Integer> parse_whole_number(std::string_view text) {
  Integer number = 0;
  const auto [end, failure] = std::from_chars(text.data(), text.data() + text.size(), number);
  if (failure != std::errc{} || end != text.data() + text.size()) return std::nullopt;
  return number;
}

}  // namespace reliquary::base
