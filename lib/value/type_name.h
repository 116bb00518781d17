#pragma once

#include "value/type.h"

namespace reliquary::value {

/// The type of a name that Type::name gives, or of one of IDL's formats, in any case. Throws
/// `not_found` or `bad_value`.
Type type_named(std::string_view name);

}  // namespace reliquary::value
