#include <algorithm>

#include "query/condition.h"

namespace reliquary::query {
namespace {

using value::Column;
using value::Selection;

/// Keeps the rows for which `test`, given a row's place in `rows`, holds. It does not branch.
template <class Test>
void keep_if(Selection& rows, Test test) {
  std::uint32_t* const all = rows.data();
  const std::size_t count = rows.size();
  std::size_t kept = 0;
  for (std::size_t at = 0; at < count; ++at) {
    all[kept] = all[at];
    kept += test(at) ? 1U : 0U;
  }
  rows.truncate(kept);
}

/// Calls `use` with the function object that makes a comparison.
template <class Use>
void with_comparison(Comparison comparison, Use use) {
  switch (comparison) {
    case Comparison::equal: return use(std::equal_to{});
    case Comparison::not_equal: return use(std::not_equal_to{});
    case Comparison::less: return use(std::less{});
    case Comparison::less_or_equal: return use(std::less_equal{});
    case Comparison::greater: return use(std::greater{});
    case Comparison::greater_or_equal: return use(std::greater_equal{});
  }
}

void narrow(const Compare& it, const Batch& batch, Selection& rows) {
  const Column* known = as_constant(it.right);
  const Values left_values = evaluate(it.left, batch, rows);
  const Values right_values = known != nullptr ? Values{known} : evaluate(it.right, batch, rows);
  const Column& left = *left_values;
  const Column& right = *right_values;
  const std::size_t step = known != nullptr ? 0 : 1;
  const value::Filler filler = it.left->type.filler();
  const bool has_gaps = left.may_have_missing() || right.may_have_missing();
  with_comparison(it.comparison, [&](auto holds) {
    if (left.holds_words() && !has_gaps) {
      return keep_if(rows, [holds, step, a = left.words(), b = right.words()](std::size_t at) {
        return holds(a[at], b[at * step]);
      });
    }
    keep_if(rows, [&](std::size_t at) {
      if (left.is_missing(at) || right.is_missing(at * step)) return false;
      if (left.holds_words()) return holds(left.word(at), right.word(at * step));
      return holds(value::significant(left.string(at), filler),
                   value::significant(right.string(at * step), filler));
    });
  });
}

void narrow(const Match& it, const Batch& batch, Selection& rows) {
  const Values texts = evaluate(it.text, batch, rows);
  keep_if(rows, [&](std::size_t at) {
    return !texts->is_missing(at) &&
           it.pattern->matches(value::significant(texts->string(at), ' ')) != it.negated;
  });
}

void narrow(const IsMissing& it, const Batch& batch, Selection& rows) {
  const Values values = evaluate(it.operand, batch, rows);
  keep_if(rows, [&](std::size_t at) { return values->is_missing(at) != it.negated; });
}

void narrow(const All& it, const Batch& batch, Selection& rows) {
  for (const Condition& part : it.parts) select(part, batch, rows);
}

void narrow(const Any& it, const Batch& batch, Selection& rows) {
  std::vector<std::uint8_t> chosen(batch.rows);
  Selection open = rows;
  for (const Condition& part : it.parts) {
    Selection found = open;
    select(part, batch, found);
    if (found.empty()) continue;
    for (const std::uint32_t row : found) chosen[row] = 1;
    keep_if(open, [&](std::size_t at) { return chosen[open[at]] == 0; });
  }
  keep_if(rows, [&](std::size_t at) { return chosen[rows[at]] == 1; });
}

}  // namespace

void select(const Condition& condition, const Batch& batch, Selection& rows) {
  if (!rows.empty()) std::visit([&](const auto& it) { narrow(it, batch, rows); }, condition.form);
}

}  // namespace reliquary::query
