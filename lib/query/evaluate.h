#pragma once

#include <map>
#include <vector>

#include "query/expression.h"

namespace reliquary::query {

/// Some rows on their way through a query, a column for each slot.
struct Batch {
  std::size_t rows = 0;
  std::map<Slot, value::Column> columns;

  value::Column& operator[](Slot slot) { return columns[slot]; }
  const value::Column& operator[](Slot slot) const { return columns.at(slot); }
  std::size_t bytes() const;
  /// The slot's column, emptied.
  value::Column& fresh(Slot slot);

  /// Adds all the rows of `other`, in the given slots.
  void append(const Batch& other, const Slots& slots);
  /// Sets the given slots, and the number of rows, to the `chosen` rows of `other`.
  void assign(const Batch& other, const Slots& slots, value::Rows chosen);
};

/// An expression's values. They may be a batch's own, so they last only while it is unchanged.
class Values {
 public:
  explicit Values(const value::Column* borrowed) : borrowed_{borrowed} {}
  explicit Values(value::Column owned) : owned_{std::move(owned)} {}

  const value::Column& operator*() const { return borrowed_ != nullptr ? *borrowed_ : owned_; }
  const value::Column* operator->() const { return &**this; }

 private:
  const value::Column* borrowed_ = nullptr;
  value::Column owned_;
};

/// One value for each row of the batch.
Values evaluate(const Expression& expression, const Batch& batch);
/// One value for each of `rows`, which ascend. The others are not computed, so cannot fail.
Values evaluate(const Expression& expression, const Batch& batch, value::Rows rows);

/// The values of several expressions.
class ValueList {
 public:
  ValueList() = default;
  ValueList(std::span<const Expression> expressions, const Batch& batch);
  ValueList(ValueList&&) = default;
  ValueList& operator=(ValueList&&) = default;

  const value::ColumnRefs& columns() const { return columns_; }

 private:
  std::vector<Values> values_;
  value::ColumnRefs columns_;
};

std::vector<value::Filler> fillers_of(std::span<const Expression> expressions);

}  // namespace reliquary::query
