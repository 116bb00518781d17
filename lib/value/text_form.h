#pragma once

#include <string>
#include <string_view>

#include "value/column.h"
#include "value/number.h"

namespace reliquary::value {

/// Appends a value as users see it, unquoted: nothing if it is missing, hexadecimal for bytes, ISO
/// 8601 for dates. `push_parsed` reads it back to the same value.
void append_text(base::Bytes& out, const Column& column, std::size_t row, const Type& type);
/// The most that `write_word` writes.
inline constexpr std::size_t kLongestWord = 40;
/// Whether `write_word` takes values of this type.
inline bool is_simple_word(const Type& type) {
  return type.kind == Kind::date ||
         (type.is_scaled_word() && type.scale >= 0 && type.scale <= kMaxWordDigits);
}
/// The same text as `append_text` gives, put at `out`. Returns its end.
char* write_word(char* out, Word word, const Type& type);
std::string to_text(const Column& column, std::size_t row, const Type& type);

/// Adds the value that `text` spells to a column of `type`. Except in strings, blanks around it do
/// not count, and nothing at all is a missing value. Throws `bad_value`, adding nothing.
void push_parsed(Column& column, std::string_view text, const Type& type, Excess excess);

/// The common case of that, for a scaled word: at most 18 plain digits that need no rounding.
std::optional<Word> parse_scaled(std::string_view text, const Type& type);

/// Adds text, bytes or bits to a column of that kind, with the tail that `type` asks for. Throws
/// `bad_value` if it is too long.
void push_string(Column& column, std::string_view string, const Type& type);

}  // namespace reliquary::value
