#include "value/number.h"

#include <array>
#include <charconv>
#include <cmath>
#include <limits>

namespace reliquary::value {
namespace {

using base::Error;
using base::Fault;

constexpr int kLongestShown = 1'000'000;
constexpr double kLargestWhole = 0x1p127;

constexpr auto kPowersOfTen = [] {
  std::array<Word, kMaxWordDigits + 1> powers{1};
  for (std::size_t at = 1; at < powers.size(); ++at) powers[at] = powers[at - 1] * 10;
  return powers;
}();

std::string shown(const Decimal& number) {
  // An exponent of many digits is cut short when it is read.
  if (std::abs(number.magnitude()) > kLongestShown) return "a number with so large an exponent";
  const Decimal shortened = number.rounded_to_digits(2 * kMaxDigits);
  return (shortened == number ? "" : "about ") + shortened.to_string();
}

template <class Real>
Real nearest_real(const Decimal& number, const Type& type) {
  const std::string text = number.to_string();
  Real real{};
  if (std::from_chars(text.data(), text.data() + text.size(), real).ec != std::errc{}) {
    throw out_of_range(number, type);
  }
  return real;
}

Decimal fit_binary(const Decimal& number, const Type& type) {
  if (number.magnitude() > kMaxExponent) throw out_of_range(number, type);
  const Decimal limit = Decimal::power_of_two(type.size);
  const Decimal units = (number * Decimal::power_of_two(type.scale)).truncated(0);
  if (units >= limit || units < -limit) throw out_of_range(number, type);
  return units * Decimal::power_of_two(-type.scale);
}

/// How far from zero a value can be, on one side.
Decimal largest(const Type& type, bool negative) {
  const std::string nines(static_cast<std::size_t>(type.size), '9');
  switch (type.kind) {
    case Kind::real:
      return type.size == 4 ? Decimal::from_real(std::numeric_limits<float>::max())
                            : Decimal::from_real(std::numeric_limits<double>::max());
    case Kind::decimal: return {false, nines, -type.scale};
    case Kind::decimal_float: return {false, nines, kMaxExponent + 1 - type.size};
    default:
      return (Decimal::power_of_two(type.size) - Decimal::from_scaled(negative ? 0 : 1, 0)) *
             Decimal::power_of_two(-type.scale);
  }
}

Decimal nearest(const Decimal& number, const Type& type) {
  switch (type.kind) {
    case Kind::real:
      return type.size == 4 ? Decimal::from_real(nearest_real<float>(number, type))
                            : Decimal::from_real(nearest_real<double>(number, type));
    case Kind::decimal_float: {
      Decimal rounded = number.rounded_to_digits(type.size);
      if (std::abs(rounded.magnitude() - 1) > kMaxExponent) throw out_of_range(number, type);
      return rounded;
    }
    case Kind::decimal: {
      Decimal rounded = type.scale == 0 ? number.truncated(0) : number.rounded(type.scale);
      if (!rounded.is_zero() && rounded.magnitude() + type.scale > type.size) {
        throw out_of_range(number, type);
      }
      return rounded;
    }
    case Kind::integer: {
      Decimal whole = number.truncated(0);
      const auto word = whole.to_scaled(0);
      if (!word || !in_range(*word, type)) throw out_of_range(number, type);
      return whole;
    }
    default: return fit_binary(number, type);
  }
}

}  // namespace

Word power_of_ten(int exponent) { return kPowersOfTen[static_cast<std::size_t>(exponent)]; }

ArithmeticError out_of_range(const Decimal& number, const Type& type) {
  const bool floats = type.kind == Kind::real || type.kind == Kind::decimal_float;
  return {{Fault::bad_value, "{} is out of range for {}", shown(number), type.name()},
          floats && number.magnitude() < 0 ? &Tolerance::underflow : &Tolerance::overflow,
          number.is_negative()};
}

bool ArithmeticError::excuse(Column& column, const Type& type, const Tolerance& tolerance) const {
  if (!(tolerance.*kind_) || !type.is_number()) return false;
  const Decimal size = kind_ == &Tolerance::underflow ? Decimal{} : largest(type, negative_);
  push_number(column, negative_ ? -size : size, type, Excess::drop);
  return true;
}

Decimal number_at(const Column& column, std::size_t row, const Type& type) {
  if (type.is_scaled_word()) return Decimal::from_scaled(column.word(row), type.scale);
  if (type.kind == Kind::real) {
    const double real = word_to_real(column.word(row));
    if (real == std::trunc(real) && std::abs(real) < kLargestWhole)
      return Decimal::from_scaled(static_cast<Int128>(real), 0);
    return type.size == 4 ? Decimal::from_real(static_cast<float>(real)) : Decimal::from_real(real);
  }
  std::string_view bytes = column.string(row);
  return Decimal::decode(bytes);
}

Decimal fit_number(const Decimal& number, const Type& type, Excess excess) {
  Decimal fitted = nearest(number, type);
  if (excess == Excess::refuse && type.kind != Kind::real && fitted != number) {
    throw Error{Fault::bad_value, "{} has digits that {} would lose", shown(number), type.name()};
  }
  return fitted;
}

void push_number(Column& column, const Decimal& number, const Type& type, Excess excess) {
  if (type.kind == Kind::real) {
    return column.push(real_to_word(type.size == 4 ? double{nearest_real<float>(number, type)}
                                                   : nearest_real<double>(number, type)));
  }
  const Decimal fitted = fit_number(number, type, excess);
  if (type.is_scaled_word()) return column.push(fitted.to_scaled(type.scale).value_or(0));
  fitted.encode(column.open_string());
  column.end_string();
}

void push_real(Column& column, double real, const Type& type) {
  const double held = type.size == 4 ? double{static_cast<float>(real)} : real;
  if (!std::isfinite(held)) {
    throw ArithmeticError{{Fault::bad_value, "the result is out of range for {}", type.name()},
                          &Tolerance::overflow,
                          real < 0};
  }
  column.push(real_to_word(held));
}

}  // namespace reliquary::value
