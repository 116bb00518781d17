#pragma once

#include "machine/tree.h"
#include "value/type.h"

namespace reliquary::machine {

/// The type that a format in `create` stands for. Throws at its place if there is none.
value::Type type_of(const Format& format);

}  // namespace reliquary::machine
