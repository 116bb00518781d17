#pragma once

#include <cstdint>

#include "query/expression.h"

namespace reliquary::query {

/// The least number of significant digits in a decimal result that cannot be exact.
inline constexpr int kWorkingDigits = 31;

enum class Arithmetic : std::uint8_t { add, subtract, multiply, divide, modulo };

/// Integers give 64-bit integers, and anything with a float gives a float. Fixed decimals are
/// exact. Dividing whole numbers truncates; a remainder has the sign of `a`, and is `a` if `b` is
/// zero. Overflow and division by zero throw `bad_value` when they happen, unless tolerated.
Expression arithmetic(Arithmetic operation, Expression a, Expression b,
                      const value::Tolerance& tolerance = {});
Expression negate(Expression operand);
Expression absolute(Expression operand);
/// Ties go to the even number. `operand` is a decimal_float.
Expression round_to_whole(Expression operand);

/// The most digits before the point in a value of an integer or decimal expression.
int whole_digits(const Expression& expression);

}  // namespace reliquary::query
