#pragma once

#include <algorithm>
#include <cstdint>
#include <string_view>

namespace reliquary::base {

/// The first of `count` positions at which `is_before` fails. It does not branch on the answers,
/// which no processor can predict.
template <class IsBefore>
std::size_t first_not(std::size_t count, IsBefore is_before) {
  if (count == 0) return 0;
  std::size_t first = 0;
  for (; count > 1; count -= count / 2) first += is_before(first + count / 2 - 1) ? count / 2 : 0;
  return first + (is_before(first) ? 1 : 0);
}

/// The first eight bytes, filled out with zeros, as a number that sorts as they do.
inline std::uint64_t leading_word(std::string_view bytes) {
  std::uint64_t word = 0;
  for (std::size_t at = 0; at < std::min(bytes.size(), sizeof word); ++at)
    word |= std::uint64_t{static_cast<unsigned char>(bytes[at])} << (56 - 8 * at);
  return word;
}

}  // namespace reliquary::base
