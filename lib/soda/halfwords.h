#pragma once

#include "soda/description.h"

// Fields as the RC 4000 held them, which is what a variable of bits sees: in halfwords of 12 bits.
// All but a byte start on a word. A text has three characters to a word, and fills out its last
// long with at least one zero. A real is a fraction of 36 bits and then an exponent.

namespace reliquary::soda {

using Halfwords = std::vector<std::uint16_t>;

/// An rpg counts as full, unless there is a row to say how full it is.
std::size_t halfwords_of(const Fields& fields, const value::Columns* rows = nullptr,
                         std::size_t row = 0);

/// One element of an aggregate or a group. Throws `bad_value` for what has no such form.
Halfwords pack(const Field& field, std::size_t element, const value::Columns& rows,
               std::size_t row);
/// Puts `bits` at its start. A value whose bits stay the same stays exactly as it is. Throws
/// `bad_value` for a text that is too long.
void unpack(const Halfwords& bits, const Field& field, std::size_t element, value::Columns& row);

/// These make one value the whole of a column.
inline void assign(value::Column& cell, Word word) {
  cell.reset(value::Layout::words);
  cell.push(word);
}
inline void assign(value::Column& cell, std::string_view text) {
  cell.reset(value::Layout::strings);
  cell.push(text);
}

/// The number that the rightmost `bits` of `word` are.
inline Word sign_extended(Word word, unsigned bits) {
  return static_cast<Word>(static_cast<std::uint64_t>(word) << (64 - bits)) >> (64 - bits);
}

}  // namespace reliquary::soda
