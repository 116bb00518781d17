#pragma once

#include <memory>
#include <set>
#include <span>
#include <variant>
#include <vector>

#include "base/id.h"
#include "value/column.h"
#include "value/number.h"

namespace reliquary::query {

/// Names one column of values that flows through a query. Whoever builds the query numbers them.
using Slot = base::Id<struct SlotTag>;
using Slots = std::set<Slot>;

/// For an operator's own use: no query has it.
inline Slot private_slot(std::size_t number) { return {UINT64_MAX - number}; }

struct Call;
struct ExpressionNode;
/// A typed tree that never changes. Build it with the functions here, in arithmetic.h and in
/// functions.h: they throw `wrong_type` for what makes no sense, and work out constants at once.
using Expression = std::shared_ptr<const ExpressionNode>;

/// What a kernel works on: a column for each operand, all equally long.
struct Operands {
  std::span<const Expression> expressions;
  value::ColumnRefs columns;
  value::Type result;
  const Call* call = nullptr;

  std::size_t rows() const { return columns.front()->size(); }
  const value::Column& operator[](std::size_t operand) const { return *columns[operand]; }
  const value::Type& type(std::size_t operand) const;
};
using Kernel = value::Column (*)(const Operands&);

struct Constant {
  value::Column value;  ///< One row.
};

struct Call {
  Kernel kernel;
  std::vector<Expression> operands;
  /// Unless this is set, a missing operand gives a missing result, and the kernel never sees it.
  bool sees_missing = false;
  value::Tolerance tolerance;
  std::shared_ptr<const void> data;  ///< Anything else that the kernel needs.
};

struct ExpressionNode {
  value::Type type;
  std::variant<Slot, Constant, Call> form;
  /// Parts can be shared, so a short text can stand for a tree too large to walk.
  std::size_t nodes = 1;
  std::size_t depth = 1;
};

Expression reference(Slot slot, const value::Type& type);
Expression constant(value::Column value, const value::Type& type);
Expression call(const value::Type& result, Call call);

/// `operand` as `type`: see value::convert.
Expression cast(Expression operand, const value::Type& type, value::Excess excess,
                const value::Tolerance& tolerance = {});
/// `operand`, or zero or blank where it is missing.
Expression or_zero(Expression operand);

/// These are null unless the expression is just that.
const Slot* as_slot(const Expression& expression);
const value::Column* as_constant(const Expression& expression);

/// Whether the two are built alike.
bool same(const Expression& a, const Expression& b);
void collect_slots(const Expression& expression, Slots& slots);

struct Replacement {
  Expression from;
  Expression to;
};
/// `expression` with each largest part that is the same as a `from` replaced by its `to`.
Expression replace(const Expression& expression, std::span<const Replacement> replacements);

}  // namespace reliquary::query
