#pragma once

#include <string>
#include <vector>

#include "mrds/outline.h"

namespace reliquary::mrds {

// The files that are made from a model or a submodel.

struct Layout {
  std::vector<std::string> order;  ///< The relations that are to come first.
  int page_length = 59;            ///< With 0, each relation starts a page.
};

/// PL/I structures.
std::string make_pl1_include(const Outline& outline, const Layout& layout, bool is_based);
/// C structures, each with a macro that lists its members for dsl_store and the like.
std::string make_c_include(const Outline& outline, const Layout& layout);
/// A row of boxes for each relation.
std::string make_picture(const Outline& outline, const Layout& layout, std::size_t line_length,
                         bool shows_types);

}  // namespace reliquary::mrds
