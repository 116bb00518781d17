#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "base/bytes.h"

namespace reliquary::value {

enum class Kind : std::uint8_t {
  integer,        ///< `size` bits and a sign, at most 63.
  real,           ///< IEEE, of `size` bytes.
  decimal,        ///< `size` digits, of which `scale` follow the point.
  decimal_float,  ///< `size` significant digits.
  binary_fixed,   ///< `size` bits, of which `scale` follow the point, where `integer` will not do.
  text,           ///< Up to `size` characters of UTF-8.
  bytes,
  bits,
  date,
  time,
  timestamp,
};

/// What a string type does with trailing blanks, zero bytes or zero bits. Comparisons ignore them
/// whichever it is.
enum class Tail : std::uint8_t { dropped, filled, kept };

/// How values are held, in memory and on disk. Every type maps onto one of the two so that equal
/// values look the same and the order of the values is the order of the words or strings. So
/// comparing, hashing, sorting and packing need not know about types.
enum class Layout : std::uint8_t { words, strings };

/// The trailing byte that comparisons ignore, if there is one.
using Filler = std::optional<char>;

inline std::string_view significant(std::string_view string, Filler filler) {
  if (!filler) return string;
  while (!string.empty() && string.back() == *filler) string.remove_suffix(1);
  return string;
}

inline constexpr int kMaxDigits = 59;
inline constexpr int kMaxWordDigits = 18;  ///< A decimal this narrow is held as a scaled word.
inline constexpr int kMaxExponent = 1023;  ///< Of a decimal_float, either way.
inline constexpr int kMaxLength = 65535;

struct Type {
  Kind kind = Kind::integer;
  int size = 63;
  int scale = 0;
  Tail tail = Tail::dropped;
  bool complex = false;  ///< A pair of numbers, each of this type.

  static Type integer(int bits = 63) { return {Kind::integer, bits}; }
  static Type real(int bytes = 8) { return {Kind::real, bytes}; }
  static Type decimal(int digits, int scale) { return {Kind::decimal, digits, scale}; }
  static Type decimal_float(int digits) { return {Kind::decimal_float, digits}; }
  static Type text(int length = kMaxLength, Tail tail = Tail::dropped) {
    return {Kind::text, length, 0, tail};
  }
  static Type bytes(int length, Tail tail) { return {Kind::bytes, length, 0, tail}; }
  static Type bits(int length, Tail tail) { return {Kind::bits, length, 0, tail}; }
  static Type date() { return {Kind::date, 0}; }
  static Type time() { return {Kind::time, 0}; }
  static Type timestamp() { return {Kind::timestamp, 0}; }

  bool operator==(const Type&) const = default;

  /// A number that is not complex.
  bool is_number() const { return kind <= Kind::binary_fixed && !complex; }
  bool is_string() const { return kind >= Kind::text && kind <= Kind::bits; }
  bool is_temporal() const { return kind >= Kind::date; }
  /// Whether its word is the number times ten to the `scale`.
  bool is_scaled_word() const {
    return !complex && (kind == Kind::integer || (kind == Kind::decimal && size <= kMaxWordDigits));
  }
  Layout layout() const {
    const bool word = is_scaled_word() || is_temporal() || (kind == Kind::real && !complex);
    return word ? Layout::words : Layout::strings;
  }
  Filler filler() const;
  /// The decimal digits that an exact number of this `size` can need.
  int digits() const;

  /// As messages and `audit` show it: `i4`, `c20`, `decimal(9,2)`.
  std::string name() const;

  void encode(base::ByteWriter& out) const;
  static Type decode(base::ByteReader& in);
};

/// A named value in a row: a column of a table or of a result.
struct Field {
  std::string name;
  Type type;
};

}  // namespace reliquary::value
