#pragma once

#include <string>

#include "query/step.h"
#include "table/catalog.h"

namespace reliquary::mrds {

/// What -print_search_order shows: each tuple variable in the order that it is searched, and how.
/// If `is_discreet`, it leaves out what would tell of keys and numbers of tuples.
std::string describe_search(const query::Step& step, const table::Catalog& catalog,
                            bool is_discreet);

}  // namespace reliquary::mrds
