#pragma once

#include <bit>
#include <cstdint>

#include "base/error.h"
#include "value/column.h"
#include "value/decimal.h"

namespace reliquary::value {

/// A finite real as a word that orders as it does. Both zeros become the one word 0.
inline Word real_to_word(double real) {
  const auto bits = std::bit_cast<Word>(real);
  return bits < 0 ? INT64_MIN - bits : bits;
}
inline double word_to_real(Word word) {
  return std::bit_cast<double>(word < 0 ? INT64_MIN - word : word);
}

/// For exponents from 0 to kMaxWordDigits.
Word power_of_ten(int exponent);

/// Whether `word` is in the range of `type`, which must be a scaled word.
inline bool in_range(Word word, const Type& type) {
  if (type.kind == Kind::integer) return word >> type.size == 0 || word >> type.size == -1;
  return word < power_of_ten(type.size) && word > -power_of_ten(type.size);
}

/// What becomes of digits that an exact type has no room for.
enum class Excess : std::uint8_t {
  refuse,
  drop,  ///< Whole-number and binary types truncate; the others round, ties to even.
};

/// The value of a row of any type that is a number, and is not missing. A real with a fraction is
/// taken for the shortest decimal that it could stand for.
Decimal number_at(const Column& column, std::size_t row, const Type& type);

/// `number` as the nearest that `type`, or each part of it, can hold. Throws `bad_value` if it is
/// out of range.
Decimal fit_number(const Decimal& number, const Type& type, Excess excess);
/// Adds `number` to a column of `type`, as `fit_number` leaves it.
void push_number(Column& column, const Decimal& number, const Type& type, Excess excess);
/// Adds `real` to a column of a `real` type. Throws `bad_value` if it is out of range.
void push_real(Column& column, double real, const Type& type);

/// The exceptions of arithmetic that are to give a value rather than an error.
struct Tolerance {
  bool overflow = false;          ///< It gives the largest value of the right sign.
  bool underflow = false;         ///< It gives zero.
  bool division_by_zero = false;  ///< As for overflow.
  bool rounding = true;           ///< Of a floating decimal.

  /// `excess`, unless that would round where it must not.
  Excess limit(Excess excess, const Type& type) const {
    return !rounding && type.kind == Kind::decimal_float ? Excess::refuse : excess;
  }
};

class ArithmeticError : public base::Error {
 public:
  /// `kind` is the member of Tolerance that would excuse it.
  ArithmeticError(base::Error error, bool Tolerance::*kind, bool negative)
      : Error{std::move(error)}, kind_{kind}, negative_{negative} {}

  /// Adds what stands in for the result, and says whether anything may.
  bool excuse(Column& column, const Type& type, const Tolerance& tolerance) const;

 private:
  bool Tolerance::*kind_;
  bool negative_;
};

ArithmeticError out_of_range(const Decimal& number, const Type& type);

/// Runs `push`, which adds one value of `type` to `column`, or else adds what `tolerance` gives.
template <class Push>
void tolerate(Column& column, const Type& type, const Tolerance& tolerance, Push push) {
  try {
    push();
  } catch (const ArithmeticError& error) {
    if (!error.excuse(column, type, tolerance)) throw;
  }
}

}  // namespace reliquary::value
