#pragma once

#include <string>

#include "value/column.h"
#include "value/decimal.h"
#include "value/type.h"

namespace reliquary::value {

/// How one value is spelt in an old system's record, with the most significant byte first. Where
/// binary zeros are not a value, they are the spelling of a missing one.
struct Form {
  enum class Kind : std::uint8_t { text, integer, natural, ieee, hp_real, zoned, packed };

  Kind kind = Kind::text;
  std::size_t offset = 0;
  std::size_t size = 0;
  std::string charset;  ///< Of text: see charset.h.

  bool operator==(const Form&) const = default;

  /// A number of a size that no type fits is just bytes.
  Type type() const;
  bool is_string() const { return type().is_string(); }
  /// Whether each value has only one spelling.
  bool is_one_to_one() const { return kind <= Kind::natural || is_string(); }
  std::string_view in(std::string_view record) const { return record.substr(offset, size); }

  /// Adds the value that `bytes` spell, or a missing one. False if they are no spelling at all.
  bool read(std::string_view bytes, Column& out) const;
  /// Gives a value its usual spelling. Throws `bad_value` if it has none.
  void write(const Column& values, std::size_t row, char* bytes) const;
  /// Whether `write` would give these bytes for what they spell.
  bool is_usual(std::string_view bytes) const;

  void encode(base::ByteWriter& out) const;
  static Form decode(base::ByteReader& in);
};

inline bool is_all_zeros(std::string_view bytes) {
  return bytes.find_first_not_of('\0') == std::string_view::npos;
}

/// The last digit of a zoned number, with a sign punched over it, as it comes out in ASCII.
inline constexpr std::string_view kPositiveLetters = "{ABCDEFGHI";
inline constexpr std::string_view kNegativeLetters = "}JKLMNOPQR";
inline constexpr std::string_view kNegativeDigits = "pqrstuvwxy";

/// The whole number that packed decimal digits and their sign spell, if they do.
std::optional<Decimal> unpack_decimal(std::string_view bytes);

}  // namespace reliquary::value
