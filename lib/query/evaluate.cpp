#include "query/evaluate.h"

#include <algorithm>

#include "base/overloaded.h"

namespace reliquary::query {
namespace {

using value::Column;

Column repeat(const Column& value, std::size_t count) {
  Column column{value.layout()};
  if (value.holds_words() && !value.is_missing(0)) {
    std::fill_n(column.extend(count), count, value.word(0));
  } else {
    for (std::size_t row = 0; row < count; ++row) column.push_from(value, 0);
  }
  return column;
}

/// Runs the kernel on the rows that have all their operands.
Column call_around_missing(Kernel kernel, const Operands& all) {
  value::Selection present;
  for (std::uint32_t row = 0; row < all.rows(); ++row) {
    if (std::ranges::none_of(all.columns,
                             [&](const Column* column) { return column->is_missing(row); })) {
      present.push_back(row);
    }
  }
  value::Columns picked(all.columns.size());
  for (std::size_t at = 0; at < picked.size(); ++at) picked[at].assign(all[at], present);
  const Column results = kernel({all.expressions, value::refs_to(picked), all.result, all.call});
  Column out{all.result.layout()};
  for (std::size_t at = 0; at < present.size(); ++at) {
    while (out.size() < present[at]) out.push_missing();
    out.push_from(results, at);
  }
  while (out.size() < all.rows()) out.push_missing();
  return out;
}

/// `rows` is null for all of them.
Values evaluate_some(const Expression& expression, const Batch& batch, const value::Rows* rows) {
  return base::match(
      expression->form,
      [&](Slot slot) {
        if (rows == nullptr) return Values{&batch[slot]};
        Column picked;
        picked.assign(batch[slot], *rows);
        return Values{std::move(picked)};
      },
      [&](const Constant& it) {
        return Values{repeat(it.value, rows != nullptr ? rows->size() : batch.rows)};
      },
      [&](const Call& it) {
        std::vector<Values> values;
        values.reserve(it.operands.size());
        Operands operands{it.operands, {}, expression->type, &it};
        for (const Expression& operand : it.operands) {
          operands.columns.push_back(&*values.emplace_back(evaluate_some(operand, batch, rows)));
        }
        const bool has_gaps =
            !it.sees_missing && std::ranges::any_of(operands.columns, &Column::may_have_missing);
        return Values{has_gaps ? call_around_missing(it.kernel, operands) : it.kernel(operands)};
      });
}

}  // namespace

std::size_t Batch::bytes() const {
  std::size_t total = 0;
  for (const auto& [slot, column] : columns) total += column.bytes();
  return total;
}

Column& Batch::fresh(Slot slot) {
  Column& column = columns[slot];
  column.reset(column.layout());
  return column;
}

void Batch::append(const Batch& other, const Slots& slots) {
  for (const Slot slot : slots) {
    columns.try_emplace(slot, other[slot].layout()).first->second.append(other[slot]);
  }
  rows += other.rows;
}

void Batch::assign(const Batch& other, const Slots& slots, value::Rows chosen) {
  for (const Slot slot : slots) columns[slot].assign(other[slot], chosen);
  rows = chosen.size();
}

Values evaluate(const Expression& expression, const Batch& batch) {
  return evaluate_some(expression, batch, nullptr);
}

Values evaluate(const Expression& expression, const Batch& batch, value::Rows rows) {
  return evaluate_some(expression, batch, rows.size() == batch.rows ? nullptr : &rows);
}

ValueList::ValueList(std::span<const Expression> expressions, const Batch& batch) {
  values_.reserve(expressions.size());
  for (const Expression& expression : expressions) {
    columns_.push_back(&*values_.emplace_back(evaluate(expression, batch)));
  }
}

std::vector<value::Filler> fillers_of(std::span<const Expression> expressions) {
  std::vector<value::Filler> fillers;
  for (const Expression& expression : expressions) fillers.push_back(expression->type.filler());
  return fillers;
}

}  // namespace reliquary::query
