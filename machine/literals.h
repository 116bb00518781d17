#pragma once

#include <optional>

#include "machine/tree.h"
#include "query/expression.h"

namespace reliquary::machine {

/// A literal as a constant. `meets` is the type that it is compared with or stored as, if any.
/// Parameters and `missing` take their type from that, and so do strings that meet a type that IDL
/// has no literals for, such as a date.
query::Expression constant_of(const Literal& literal, const std::optional<value::Type>& meets);

query::Expression integer_constant(value::Word number);
query::Expression text_constant(std::string_view text);

}  // namespace reliquary::machine
