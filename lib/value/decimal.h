#pragma once

#include <compare>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "base/buffer.h"

namespace reliquary::value {

__extension__ using Int128 = __int128;

/// An exact decimal number of any length. Equal numbers are held alike: 1.50 is 1.5.
class Decimal {
 public:
  Decimal() = default;
  /// `digits` times ten to the `exponent`.
  Decimal(bool negative, std::string_view digits, int exponent);
  /// `scaled` divided by ten to the `scale`.
  static Decimal from_scaled(Int128 scaled, int scale);
  /// The shortest decimal that reads back as `real`, which must be finite.
  static Decimal from_real(double real);
  static Decimal from_real(float real);
  static Decimal power_of_two(int exponent);
  /// A sign, digits, a point and an exponent, as in `-1.5e3`. Nothing else, not even blanks.
  static std::optional<Decimal> parse(std::string_view text);

  bool is_zero() const { return digits_.empty(); }
  bool is_negative() const { return negative_; }
  /// With no zero at either end.
  const std::string& digits() const { return digits_; }
  int exponent() const { return exponent_; }
  /// The digits before the point: 3 for 123.4, and -1 for 0.05.
  int magnitude() const { return static_cast<int>(digits_.size()) + exponent_; }

  /// To `scale` digits after the point, with ties going to the even digit.
  Decimal rounded(int scale) const;
  Decimal rounded_to_digits(int count) const { return rounded(count - magnitude()); }
  /// Toward zero.
  Decimal truncated(int scale) const;

  /// This number times ten to the `scale`, if that is whole and fits.
  std::optional<std::int64_t> to_scaled(int scale) const;
  /// Without an exponent, and with at least `scale` digits after the point.
  std::string to_fixed(int scale) const;
  /// With an exponent only where that spares many zeros.
  std::string to_string() const;

  /// Appends bytes that sort as the numbers do, and show their own end.
  void encode(base::Bytes& out) const;
  /// Removes one encoded number from the front of `bytes`.
  static Decimal decode(std::string_view& bytes);

  Decimal operator-() const { return {!negative_, digits_, exponent_}; }
  Decimal absolute() const { return {false, digits_, exponent_}; }
  bool operator==(const Decimal&) const = default;
  std::strong_ordering operator<=>(const Decimal& other) const;

 private:
  bool negative_ = false;
  std::string digits_;
  int exponent_ = 0;
};

Decimal operator+(const Decimal& a, const Decimal& b);
Decimal operator-(const Decimal& a, const Decimal& b);
Decimal operator*(const Decimal& a, const Decimal& b);

/// Correctly rounded to `digits` significant digits. In all three, `b` must not be zero.
Decimal divide(const Decimal& a, const Decimal& b, int digits);
/// The whole part of the quotient.
Decimal divide_whole(const Decimal& a, const Decimal& b);
/// What `divide_whole` leaves, with the sign of `a`.
Decimal remainder(const Decimal& a, const Decimal& b);

}  // namespace reliquary::value
