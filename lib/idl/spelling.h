#pragma once

#include <optional>
#include <string>

#include "value/column.h"

// How things are written in IDL so that they are read back as themselves, whatever they hold.

namespace reliquary::idl {

std::string spell_name(std::string_view name);
/// Never a pattern.
std::string spell_value(const value::Column& column, std::size_t row, const value::Type& type);
/// A format that holds every value of `type`, if IDL has one.
std::optional<std::string> spell_format(const value::Type& type);
/// One line.
std::string spell_comment(std::string_view text);

}  // namespace reliquary::idl
