#pragma once

#include <vector>

#include "base/source.h"
#include "table/catalog.h"

namespace reliquary::mrds {

/// Compiles data submodel source for a data base. If anything is wrong it throws one error that
/// lists it all.
std::vector<table::Subschema::Part> parse_submodel(base::Source& source,
                                                   const table::Catalog& model);

}  // namespace reliquary::mrds
