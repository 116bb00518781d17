#pragma once

#include <string>

#include "query/operator.h"

namespace reliquary::query {

/// A way to run a plan.
struct Planned {
  OperatorPtr source;
  double rows = 0;      ///< An estimate.
  std::string outline;  ///< As in `hash_join(scan(sales), index_scan(shops))`.
};

/// Chooses indexes, a join order and join methods for `plan`, to fill the slots `needed`.
Planned plan_query(const table::View& view, const Plan& plan, const Slots& needed);
Planned plan_group(const table::View& view, const Group& it);

/// The slots that a plan can fill.
Slots slots_of(const Plan& plan);

}  // namespace reliquary::query
