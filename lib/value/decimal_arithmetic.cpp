#include <algorithm>
#include <boost/multiprecision/cpp_int.hpp>

#include "value/decimal.h"

namespace reliquary::value {
namespace {

namespace multiprecision = boost::multiprecision;
using Integer = multiprecision::number<multiprecision::cpp_int_backend<>, multiprecision::et_off>;

Integer power(int base, int exponent) {
  return multiprecision::pow(Integer{base}, static_cast<unsigned>(exponent));
}

/// `number` in units of ten to the `exponent`, which must be no more than its own.
Integer in_units(const Decimal& number, int exponent) {
  if (number.is_zero()) return 0;
  Integer units{number.digits()};
  if (number.exponent() > exponent) units *= power(10, number.exponent() - exponent);
  return number.is_negative() ? -units : units;
}

Integer coefficient(const Decimal& number) { return in_units(number, number.exponent()); }

Decimal from_units(const Integer& units, int exponent) {
  return {units < 0, multiprecision::abs(units).str(), exponent};
}

int common_exponent(const Decimal& a, const Decimal& b) {
  return std::min(a.exponent(), b.exponent());
}

}  // namespace

Decimal Decimal::power_of_two(int exponent) {
  return exponent >= 0 ? from_units(power(2, exponent), 0)
                       : from_units(power(5, -exponent), exponent);
}

Decimal operator+(const Decimal& a, const Decimal& b) {
  const int exponent = common_exponent(a, b);
  return from_units(in_units(a, exponent) + in_units(b, exponent), exponent);
}

Decimal operator-(const Decimal& a, const Decimal& b) { return a + -b; }

Decimal operator*(const Decimal& a, const Decimal& b) {
  return from_units(coefficient(a) * coefficient(b), a.exponent() + b.exponent());
}

Decimal divide(const Decimal& a, const Decimal& b, int digits) {
  const int shift = digits + static_cast<int>(b.digits().size()) + 1;
  Integer quotient;
  Integer left_over;
  multiprecision::divide_qr(coefficient(a.absolute()) * power(10, shift), coefficient(b.absolute()),
                            quotient, left_over);
  // One more digit, set if anything was left over, tells a true tie from a near one.
  const Decimal size =
      from_units(quotient * 10 + (left_over == 0 ? 0 : 1), a.exponent() - b.exponent() - shift - 1);
  return (a.is_negative() == b.is_negative() ? size : -size).rounded_to_digits(digits);
}

Decimal divide_whole(const Decimal& a, const Decimal& b) {
  const int exponent = common_exponent(a, b);
  return from_units(in_units(a, exponent) / in_units(b, exponent), 0);
}

Decimal remainder(const Decimal& a, const Decimal& b) { return a - divide_whole(a, b) * b; }

}  // namespace reliquary::value
