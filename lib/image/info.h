#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "image/opening.h"

namespace reliquary::image {

/// One part of what DBINFO returns.
struct Fact {
  std::string_view label;  ///< Empty for halfwords that are reserved.
  std::size_t halfwords = 1;
  std::int64_t number = 0;
  std::string text;  ///< If there is any, it stands in place of the number, filled with blanks.
};

using Facts = std::vector<Fact>;

/// Whether DBINFO looks at its qualifier in this mode.
bool is_qualified(int mode);

Facts info(Opening& opening, int mode, const Reference& qualifier);

}  // namespace reliquary::image
