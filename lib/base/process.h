#pragma once

#include <string>

namespace reliquary::base {

/// The Unix account that we run as: its name, or its number if it has none.
const std::string& user_name();

}  // namespace reliquary::base
