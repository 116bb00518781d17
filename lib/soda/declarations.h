#pragma once

#include "soda/local_data.h"

namespace reliquary::soda {

/// A C header with its variables as a structure, its sets' and record types' numbers, and a
/// function that opens it.
std::string declarations_of(const LocalData& it);

}  // namespace reliquary::soda
