#include "query/arithmetic.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "base/error.h"
#include "value/scaled.h"

namespace reliquary::query {
namespace {

using base::Error;
using base::Fault;
using value::Column;
using value::Decimal;
using value::Kind;
using value::Type;
using value::Word;
using enum Arithmetic;

value::ArithmeticError division_by_zero(bool negative) {
  return {{Fault::bad_value, "division by zero"}, &value::Tolerance::division_by_zero, negative};
}
value::ArithmeticError overflow(bool negative) {
  return {{Fault::bad_value, "arithmetic overflow: the result does not fit in 64 bits"},
          &value::Tolerance::overflow,
          negative};
}

/// Returns whether it failed.
template <Arithmetic kOperation>
bool compute(Word a, Word b, Word& result) {
  if constexpr (kOperation == add) return __builtin_add_overflow(a, b, &result);
  if constexpr (kOperation == subtract) return __builtin_sub_overflow(a, b, &result);
  if constexpr (kOperation == multiply) return __builtin_mul_overflow(a, b, &result);
  if (b == -1) return __builtin_mul_overflow(a, kOperation == divide ? -1 : 0, &result);
  if (b == 0 && kOperation == divide) return true;
  if (b == 0) {
    result = a;
  } else {
    result = kOperation == divide ? a / b : a % b;
  }
  return false;
}

template <Arithmetic kOperation>
Column word_kernel(const Operands& in) {
  Column out;
  const auto a = in[0].words();
  const auto b = in[1].words();
  Word* results = out.extend(a.size());
  bool failed = false;
  for (std::size_t row = 0; row < a.size(); ++row)
    failed |= compute<kOperation>(a[row], b[row], results[row]);
  if (!failed) return out;

  out.reset(value::Layout::words);
  for (std::size_t row = 0; row < a.size(); ++row) {
    value::tolerate(out, in.result, in.call->tolerance, [&] {
      if (Word result = 0; !compute<kOperation>(a[row], b[row], result)) return out.push(result);
      if (kOperation == divide && b[row] == 0) throw division_by_zero(a[row] < 0);
      throw overflow((a[row] < 0) != (kOperation >= multiply && b[row] < 0));
    });
  }
  return out;
}

template <Arithmetic kOperation, class Number>
Number compute(const Number& a, const Number& b, const Type& result) {
  if constexpr (kOperation == add) return a + b;
  if constexpr (kOperation == subtract) return a - b;
  if constexpr (kOperation == multiply) return a * b;
  if (b == Number{} && kOperation == divide) throw division_by_zero(a < Number{});
  if (b == Number{}) return a;
  if constexpr (std::is_same_v<Number, double>) {
    return kOperation == divide ? a / b : std::fmod(a, b);
  } else {
    if (kOperation == modulo) return value::remainder(a, b);
    return result.kind == Kind::decimal ? value::divide_whole(a, b)
                                        : value::divide(a, b, result.size);
  }
}

template <Arithmetic kOperation>
Column real_kernel(const Operands& in) {
  Column out;
  for (std::size_t row = 0; row < in.rows(); ++row) {
    value::tolerate(out, in.result, in.call->tolerance, [&] {
      const double result = compute<kOperation>(value::word_to_real(in[0].word(row)),
                                                value::word_to_real(in[1].word(row)), in.result);
      value::push_real(out, result, in.result);
    });
  }
  return out;
}

/// Adds, subtracts or multiplies fixed decimals in 128 bits. False if they will not do.
template <Arithmetic kOperation>
bool push_counted(const Operands& in, std::size_t row, Column& out) {
  const auto units = [&](std::size_t at) {
    const Type& type = in.expressions[at]->type;
    return value::units_at(in[at], row, type,
                           kOperation == multiply ? type.scale : in.result.scale);
  };
  const auto a = units(0);
  const auto b = units(1);
  if (!a || !b) return false;
  value::Int128 result = kOperation == add ? *a + *b : *a - *b;
  return (kOperation != multiply || !__builtin_mul_overflow(*a, *b, &result)) &&
         value::push_units(out, result, in.result);
}

template <Arithmetic kOperation>
Column decimal_kernel(const Operands& in) {
  Column out{in.result.layout()};
  const bool counts = kOperation <= multiply && value::is_countable(in.result) &&
                      value::is_countable(in.type(0)) && value::is_countable(in.type(1));
  for (std::size_t row = 0; row < in.rows(); ++row) {
    if (counts && push_counted<kOperation>(in, row, out)) continue;
    value::tolerate(out, in.result, in.call->tolerance, [&] {
      const Decimal a = value::number_at(in[0], row, in.type(0));
      const Decimal b = value::number_at(in[1], row, in.type(1));
      const Decimal result = compute<kOperation>(a, b, in.result);
      const value::Excess excess = in.call->tolerance.limit(value::Excess::drop, in.result);
      if (kOperation == divide && excess == value::Excess::refuse && result * b != a)
        throw Error{Fault::bad_value, "the quotient is inexact"};
      value::push_number(out, result, in.result, excess);
    });
  }
  return out;
}

struct Kernels {
  Kernel word;
  Kernel real;
  Kernel decimal;
};

template <Arithmetic kOperation>
constexpr Kernels kKernelsOf{word_kernel<kOperation>, real_kernel<kOperation>,
                             decimal_kernel<kOperation>};
constexpr std::array kKernels{kKernelsOf<add>, kKernelsOf<subtract>, kKernelsOf<multiply>,
                              kKernelsOf<divide>, kKernelsOf<modulo>};

template <bool kOnlyNegatives>
Column sign_kernel(const Operands& in) {
  Column out{in.result.layout()};
  for (std::size_t row = 0; row < in.rows(); ++row) {
    if (in[0].holds_words()) {
      // A real's word has the real's sign, and negating one negates the other.
      const Word word = in[0].word(row);
      if (word == INT64_MIN) throw overflow(false);
      out.push(kOnlyNegatives && word >= 0 ? word : -word);
    } else {
      const Decimal number = value::number_at(in[0], row, in.type(0));
      value::push_number(out, kOnlyNegatives ? number.absolute() : -number, in.result,
                         value::Excess::refuse);
    }
  }
  return out;
}

Column round_kernel(const Operands& in) {
  Column out{in.result.layout()};
  for (std::size_t row = 0; row < in.rows(); ++row) {
    value::push_number(out, value::number_at(in[0], row, in.result).rounded(0), in.result,
                       value::Excess::refuse);
  }
  return out;
}

void require_number(const Expression& operand) {
  if (operand->type.is_number()) return;
  throw Error{Fault::wrong_type, "arithmetic needs numbers, and this is {}", operand->type.name()};
}

Expression change_sign(Kernel kernel, Expression operand) {
  require_number(operand);
  // The binary types reach one further below zero than above.
  Type type = operand->type;
  if (type.kind == Kind::integer) type = Type::integer();
  if (type.kind == Kind::binary_fixed) ++type.size;
  return call(type, {kernel, {std::move(operand)}});
}

bool is_fixed(const Type& type) {
  if (type.kind == Kind::binary_fixed) return type.scale == 0;
  return (type.kind == Kind::integer || type.kind == Kind::decimal) && type.scale >= 0 &&
         type.scale <= type.size;
}

Type floating_result(const Type& a, const Type& b) {
  const int digits = std::max({kWorkingDigits, a.digits(), b.digits()});
  return Type::decimal_float(std::min(digits, value::kMaxDigits));
}

Type decimal_result(Arithmetic operation, const Expression& a, const Expression& b) {
  const bool inexact = operation == divide && (a->type.scale != 0 || b->type.scale != 0);
  if (!is_fixed(a->type) || !is_fixed(b->type) || inexact) return floating_result(a->type, b->type);
  int scale = std::max(a->type.scale, b->type.scale);
  int whole = std::max(whole_digits(a), whole_digits(b)) + 1;
  if (operation == multiply) {
    scale = a->type.scale + b->type.scale;
    whole = whole_digits(a) + whole_digits(b);
  }
  if (scale > kWorkingDigits && whole + scale > value::kMaxDigits)
    return Type::decimal_float(value::kMaxDigits);
  return Type::decimal(std::clamp(whole + scale, 1, value::kMaxDigits), scale);
}

}  // namespace

int whole_digits(const Expression& expression) {
  const Column* known = as_constant(expression);
  if (known == nullptr || known->is_missing(0))
    return expression->type.digits() - expression->type.scale;
  return std::max(value::number_at(*known, 0, expression->type).magnitude(), 0);
}

Expression arithmetic(Arithmetic operation, Expression a, Expression b,
                      const value::Tolerance& tolerance) {
  require_number(a);
  require_number(b);
  const Kernels& kernels = kKernels[static_cast<std::size_t>(operation)];
  const auto both_as = [&](const Type& type) {
    return std::vector{cast(a, type, value::Excess::refuse), cast(b, type, value::Excess::refuse)};
  };
  const auto apply = [&](const Type& result, Kernel kernel, std::vector<Expression> operands) {
    return call(result, {kernel, std::move(operands), false, tolerance});
  };
  if (a->type.kind == Kind::integer && b->type.kind == Kind::integer)
    return apply(Type::integer(), kernels.word, {std::move(a), std::move(b)});
  if (a->type.kind == Kind::real || b->type.kind == Kind::real)
    return apply(Type::real(), kernels.real, both_as(Type::real()));
  const Type result = decimal_result(operation, a, b);
  if (!result.is_scaled_word() || !a->type.is_scaled_word() || !b->type.is_scaled_word())
    return apply(result, kernels.decimal, {std::move(a), std::move(b)});
  return apply(result, kernels.word, operation == multiply ? std::vector{a, b} : both_as(result));
}

Expression negate(Expression operand) {
  return change_sign(sign_kernel<false>, std::move(operand));
}
Expression absolute(Expression operand) {
  return change_sign(sign_kernel<true>, std::move(operand));
}

Expression round_to_whole(Expression operand) {
  const Type type = operand->type;
  return call(type, {round_kernel, {std::move(operand)}});
}

}  // namespace reliquary::query
