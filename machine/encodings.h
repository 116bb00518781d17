#pragma once

#include "query/expression.h"

// Values as the IDM itself held them. Its EBCDIC is taken to be code page 037.

namespace reliquary::machine {

/// Bytes that sort as `text` does in EBCDIC, with characters that it lacks after all the rest.
query::Expression to_ebcdic_order(query::Expression text);
query::Expression from_ebcdic_order(query::Expression bytes, const value::Type& text);

/// The function `binary`: integers and floats with their high byte first, text in UTF-8, and
/// decimals in the BCD of section 3.11.2.
query::Expression to_binary(query::Expression value);
/// Bytes as the integer or the text that `to_binary` would make them of.
query::Expression binary_to_integer(query::Expression bytes);
query::Expression binary_to_text(query::Expression bytes);

}  // namespace reliquary::machine
