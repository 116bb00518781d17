#include "query/operator.h"
#include "table/block_sorter.h"

namespace reliquary::query {
namespace {

std::vector<value::SortColumn> columns_for(const std::vector<SortKey>& keys) {
  std::vector<value::SortColumn> columns;
  for (const auto& [value, descending] : keys)
    columns.push_back({nullptr, value->type.filler(), descending});
  return columns;
}

class SortRows final : public Operator {
 public:
  SortRows(Input input, const std::vector<SortKey>& keys, base::Budget memory)
      : input_{std::move(input.source)}, sorter_{columns_for(keys)}, memory_{std::move(memory)} {
    for (const SortKey& key : keys) {
      const Slot* slot = as_slot(keys_.emplace_back(key.value));
      slots_.push_back(slot != nullptr && input.slots.erase(*slot) > 0 ? *slot : Slot{});
    }
    slots_.insert(slots_.end(), input.slots.begin(), input.slots.end());
  }

  bool next(Batch& batch) override {
    if (input_) absorb();
    table::Block* rows = sorter_.next();
    if (rows == nullptr) return false;
    batch.rows = rows->size();
    for (std::size_t at = 0; at < slots_.size(); ++at) {
      if (slots_[at]) std::swap(batch[slots_[at]], rows->columns[at]);
    }
    return true;
  }

 private:
  void absorb() {
    value::Column no_ids;
    bool has_spilled = false;
    for (Batch rows; input_->next(rows);) {
      const ValueList keys{keys_, rows};
      value::ColumnRefs columns = keys.columns();
      for (std::size_t at = keys_.size(); at < slots_.size(); ++at)
        columns.push_back(&rows[slots_[at]]);
      no_ids.reset(value::Layout::words);
      std::fill_n(no_ids.extend(rows.rows), rows.rows, 0);
      sorter_.add(no_ids, columns);
      if (memory_.hold(sorter_.bytes())) continue;
      sorter_.spill();
      has_spilled = true;
    }
    input_.reset();
    if (has_spilled) memory_.hold(0);
  }

  OperatorPtr input_;
  std::vector<Expression> keys_;
  std::vector<Slot> slots_;  ///< For each column that is sorted. None for a key that is only that.
  table::BlockSorter sorter_;
  base::Budget::Share memory_;
};

}  // namespace

OperatorPtr sort(Input input, const std::vector<SortKey>& keys, const base::Budget& memory) {
  return std::make_unique<SortRows>(std::move(input), keys, memory);
}

}  // namespace reliquary::query
