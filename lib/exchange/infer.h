#pragma once

#include <vector>

#include "exchange/record_reader.h"

namespace reliquary::exchange {

/// Reads all the records, and returns for each field a type that holds every value of it exactly
/// and has room for larger ones. What only looks like a number, such as 00501, stays text.
std::vector<value::Type> infer_types(RecordReader& reader);

}  // namespace reliquary::exchange
