#pragma once

#include "machine/tree.h"
#include "machine/wire/tokens.h"
#include "value/decimal.h"

// Constants as tokens.

namespace reliquary::machine::wire {

/// The BCD of section 3.11.2. Reading one that is not legal throws `bad_value`.
std::string to_bcd(const value::Decimal& number);
value::Decimal from_bcd(std::string_view bytes);
inline constexpr int kMostBcdDigits = 31;

/// One of the IDM's own tokens, wherever that means just the same.
Item item_of(const Literal& literal);
/// Nothing if it is not a constant.
std::optional<Literal> literal_of(const Item& item);

/// NAME or NAME:OWNER. A name that has a colon in it is always followed by another.
std::string text_of(const ObjectName& name);
ObjectName object_of(const Item& item);
/// Throws if it is empty or has a NUL.
Name name_of(const Item& item);

}  // namespace reliquary::machine::wire
