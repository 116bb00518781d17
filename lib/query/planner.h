#pragma once

#include "query/step.h"

namespace reliquary::query {

/// Chooses indexes, a join order and join methods for `plan`, to fill the slots `needed`.
Planned plan_query(const table::View& view, const Plan& plan, const Slots& needed);
Planned plan_group(const table::View& view, const Group& it);

/// The slots that a plan can fill.
Slots slots_of(const Plan& plan);

}  // namespace reliquary::query
