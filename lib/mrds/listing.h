#pragma once

#include <string>

#include "mrds/model.h"

namespace reliquary::mrds {

/// The domain and attribute statements of a model, as source that compiles to the same.
std::string domains_as_source(const Model& model);

/// The parts of the listing that -list writes: the source with its lines numbered, and then either
/// the errors or a description of each relation.
std::string list_source(base::Source& source, const base::Path& database);
std::string list_model(const Model& model);

}  // namespace reliquary::mrds
