#include "value/sort.h"

#include <algorithm>

#include "query/operator.h"

namespace reliquary::query {
namespace {

class SortRows final : public Operator {
 public:
  SortRows(Input input, std::vector<SortKey> keys)
      : input_{std::move(input)}, keys_{std::move(keys)} {}

  bool next(Batch& batch) override {
    if (input_.source) sort();
    const std::size_t count = std::min(value::kBatchRows, order_.size() - done_);
    if (count == 0) return false;
    batch.assign(held_, input_.slots, {order_.data() + done_, count});
    done_ += count;
    return true;
  }

 private:
  void sort() {
    Slots held_slots = input_.slots;
    std::vector<Expression> expressions;
    for (const SortKey& key : keys_) collect_slots(expressions.emplace_back(key.value), held_slots);
    for (Batch rows; input_.source->next(rows);) held_.append(rows, held_slots);
    input_.source.reset();
    if (held_.rows == 0) return;

    const ValueList values{expressions, held_};
    std::vector<value::SortColumn> columns;
    for (std::size_t at = 0; at < keys_.size(); ++at) {
      columns.push_back(
          {values.columns()[at], keys_[at].value->type.filler(), keys_[at].descending});
    }
    order_ = value::sort_order(columns);
  }

  Input input_;
  std::vector<SortKey> keys_;
  Batch held_;
  value::Selection order_;
  std::size_t done_ = 0;
};

}  // namespace

OperatorPtr sort(Input input, std::vector<SortKey> keys) {
  return std::make_unique<SortRows>(std::move(input), std::move(keys));
}

}  // namespace reliquary::query
