#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <variant>
#include <vector>

#include "query/evaluate.h"
#include "query/pattern.h"

namespace reliquary::query {

enum class Comparison : std::uint8_t {
  equal,
  not_equal,
  less,
  less_or_equal,
  greater,
  greater_or_equal
};

struct Condition;

/// Both sides are held alike, and a constant is on the right unless both are.
struct Compare {
  Comparison comparison;
  Expression left;
  Expression right;
};
struct Match {
  Expression text;
  std::shared_ptr<const Pattern> pattern;
  bool negated = false;
};
struct IsMissing {
  Expression operand;
  bool negated = false;
};
struct All {
  std::vector<Condition> parts;
};
struct Any {
  std::vector<Condition> parts;
};

/// Something that is true of a row, false, or (for a missing value) unknown. There is no "not":
/// `negate` pushes it down to the comparisons, so that unknown can be treated as false throughout.
struct Condition {
  std::variant<Compare, Match, IsMissing, All, Any> form;
};

/// Throws `wrong_type` if the two cannot be compared.
Condition compare(Comparison comparison, Expression left, Expression right);
Condition match(Expression text, Pattern pattern);
Condition negate(Condition condition);

/// Conditions that all hold just when `condition` does, as small as can be. What every branch of an
/// Any shares is drawn out of it, so that it can join tables or choose an index.
std::vector<Condition> conjuncts(Condition condition);

void for_each_expression(Condition& condition, const std::function<void(Expression&)>& visit);
void collect_slots(const Condition& condition, Slots& slots);

/// Removes from `rows`, which ascend, those of which `condition` is not true.
void select(const Condition& condition, const Batch& batch, value::Selection& rows);

}  // namespace reliquary::query
