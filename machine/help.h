#pragma once

#include "exchange/listing.h"
#include "machine/context.h"

namespace reliquary::machine {

/// The objects of a database, or the attributes of one, with their descriptions.
exchange::Listing help(const Help& command, const Context& context);

/// The names of all the objects, attributes and functions, for completing words.
std::vector<std::string> known_names(const Context& context);

}  // namespace reliquary::machine
