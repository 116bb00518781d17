#include "query/condition.h"

#include <algorithm>
#include <array>
#include <limits>

#include "base/error.h"
#include "base/overloaded.h"
#include "query/arithmetic.h"
#include "value/convert.h"

namespace reliquary::query {
namespace {

using base::Error;
using base::Fault;
using value::Excess;
using value::Kind;
using value::Type;
using enum Comparison;

constexpr std::array kOpposite{not_equal, equal, greater_or_equal, greater, less_or_equal, less};
constexpr std::array kMirrored{equal, not_equal, greater, greater_or_equal, less, less_or_equal};

Comparison lookup(const std::array<Comparison, 6>& table, Comparison comparison) {
  return table[static_cast<std::size_t>(comparison)];
}

/// Gives a constant the other side's type if that loses nothing, so that an index can be used.
bool adopt_type(Expression& known, const Type& type) {
  if (as_constant(known) == nullptr) return false;
  try {
    Expression adopted = cast(known, type, Excess::refuse);
    // A real takes the nearest value without complaint.
    if (!as_constant(known)->is_missing(0) &&
        value::number_at(*as_constant(adopted), 0, type) !=
            value::number_at(*as_constant(known), 0, known->type)) {
      return false;
    }
    known = std::move(adopted);
    return true;
  } catch (const Error&) {
    return false;
  }
}

void hold_numbers_alike(Expression& a, Expression& b) {
  const bool words = a->type.is_scaled_word() && b->type.is_scaled_word();
  const bool reals = a->type.kind == Kind::real && b->type.kind == Kind::real;
  if (reals || (words && a->type.scale == b->type.scale) || adopt_type(b, a->type)) return;
  const int scale = std::max(a->type.scale, b->type.scale);
  for (const auto& [side, other] : {std::pair{&a, &b}, std::pair{&b, &a}}) {
    const Type& type = (*side)->type;
    if (words && type.scale < scale && whole_digits(*side) + scale <= value::kMaxWordDigits) {
      *side = cast(*side, Type::decimal(value::kMaxWordDigits, scale), Excess::refuse);
      return;
    }
    if ((*other)->type == Type::real() && type.digits() <= std::numeric_limits<double>::digits10 &&
        type.is_scaled_word()) {
      *side = cast(*side, Type::real(), Excess::refuse);
      return;
    }
  }
  for (Expression* side : {&a, &b}) {
    if ((*side)->type.layout() == value::Layout::words)
      *side = cast(*side, Type::decimal_float(value::kMaxDigits), Excess::refuse);
  }
}

void hold_alike(Expression& a, Expression& b) {
  if (a->type.is_number() && b->type.is_number()) return hold_numbers_alike(a, b);
  Type complex = Type::decimal_float(value::kMaxDigits);
  complex.complex = true;
  const bool timestamps = a->type.kind == Kind::timestamp || b->type.kind == Kind::timestamp;
  for (Expression* side : {&a, &b}) {
    if ((*side)->type.is_number()) *side = cast(*side, complex, Excess::refuse);
    if (timestamps) *side = cast(*side, Type::timestamp(), Excess::refuse);
  }
}

bool same_comparison(const Condition& a, const Condition& b) {
  const auto* x = std::get_if<Compare>(&a.form);
  const auto* y = std::get_if<Compare>(&b.form);
  if (x == nullptr || y == nullptr) return false;
  return (x->comparison == y->comparison && same(x->left, y->left) && same(x->right, y->right)) ||
         (x->comparison == lookup(kMirrored, y->comparison) && same(x->left, y->right) &&
          same(x->right, y->left));
}

std::vector<Condition> factor(Any any) {
  std::vector<std::vector<Condition>> branches;
  for (Condition& part : any.parts) branches.push_back(conjuncts(std::move(part)));
  std::vector<Condition> shared;
  for (const Condition& candidate : branches.empty() ? shared : std::vector{branches.front()}) {
    const auto is_candidate = [&](const Condition& other) {
      return same_comparison(candidate, other);
    };
    const auto has_it = [&](const auto& branch) {
      return std::ranges::any_of(branch, is_candidate);
    };
    if (!std::ranges::all_of(branches, has_it)) continue;
    for (auto& branch : branches) std::erase_if(branch, is_candidate);
    shared.push_back(candidate);
  }
  any.parts.clear();
  for (auto& branch : branches) any.parts.push_back({All{std::move(branch)}});
  shared.push_back({std::move(any)});
  return shared;
}

/// A match is among the texts that start with its prefix, which an index can find.
std::vector<Condition> with_prefix_range(const Match& it) {
  const std::string prefix{value::significant(it.pattern->prefix(), ' ')};
  if (it.negated || prefix.empty()) return {{it}};
  const auto bound = [&](Comparison comparison, std::string_view text) {
    value::Column value{value::Layout::strings};
    value.push(text);
    return Condition{Compare{comparison, it.text, constant(std::move(value), Type::text())}};
  };
  return {
      bound(greater_or_equal, prefix), bound(less, prefix + '\xFF'), {it}};  // No UTF-8 has 0xFF.
}

template <class Form, class Visit>
void visit_expressions(Form& form, const Visit& visit) {
  std::visit(
      [&](auto& it) {
        if constexpr (requires { it.parts; }) {
          for (auto& part : it.parts) visit_expressions(part.form, visit);
        } else if constexpr (requires { it.left; }) {
          visit(it.left);
          visit(it.right);
        } else if constexpr (requires { it.text; }) {
          visit(it.text);
        } else {
          visit(it.operand);
        }
      },
      form);
}

}  // namespace

Condition compare(Comparison comparison, Expression left, Expression right) {
  const Type a = left->type;
  const Type b = right->type;
  if (!value::is_compatible(a, b) && !value::is_compatible(b, a)) {
    throw Error{Fault::wrong_type, "cannot compare {} with {}", a.name(), b.name()};
  }
  if ((a.complex || b.complex) && comparison != equal && comparison != not_equal) {
    throw Error{Fault::wrong_type, "complex numbers have no order"};
  }
  if (as_constant(left) != nullptr) {
    std::swap(left, right);
    comparison = lookup(kMirrored, comparison);
  }
  hold_alike(left, right);
  return {Compare{comparison, std::move(left), std::move(right)}};
}

Condition match(Expression text, Pattern pattern) {
  if (text->type.kind != Kind::text) {
    throw Error{Fault::wrong_type, "a pattern matches only text, and this is {}",
                text->type.name()};
  }
  return {Match{std::move(text), std::make_shared<const Pattern>(std::move(pattern))}};
}

Condition negate(Condition condition) {
  const auto negate_each = [](std::vector<Condition>& parts) {
    for (Condition& part : parts) part = negate(std::move(part));
    return std::move(parts);
  };
  return base::match(
      condition.form,
      [](Compare& it) {
        return Condition{Compare{lookup(kOpposite, it.comparison), it.left, it.right}};
      },
      [](Match& it) {
        return Condition{Match{it.text, it.pattern, !it.negated}};
      },
      [](IsMissing& it) {
        return Condition{IsMissing{it.operand, !it.negated}};
      },
      [&](All& it) { return Condition{Any{negate_each(it.parts)}}; },
      [&](Any& it) { return Condition{All{negate_each(it.parts)}}; });
}

std::vector<Condition> conjuncts(Condition condition) {
  if (auto* any = std::get_if<Any>(&condition.form)) return factor(std::move(*any));
  if (const auto* it = std::get_if<Match>(&condition.form)) return with_prefix_range(*it);
  std::vector<Condition> flat;
  if (auto* all = std::get_if<All>(&condition.form)) {
    for (Condition& part : all->parts)
      std::ranges::move(conjuncts(std::move(part)), std::back_inserter(flat));
  } else {
    flat.push_back(std::move(condition));
  }
  return flat;
}

void for_each_expression(Condition& condition, const std::function<void(Expression&)>& visit) {
  visit_expressions(condition.form, visit);
}

void collect_slots(const Condition& condition, Slots& slots) {
  visit_expressions(condition.form,
                    [&](const Expression& expression) { collect_slots(expression, slots); });
}

}  // namespace reliquary::query
