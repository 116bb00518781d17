#pragma once

#include "query/planner.h"

namespace reliquary::query {

/// Joins the inputs two at a time, always the pair with an equality between them whose result looks
/// smallest, and applies each condition and lookup as soon as its slots are there.
Planned plan_select(const table::View& view, const Select& select, const Slots& needed);

}  // namespace reliquary::query
