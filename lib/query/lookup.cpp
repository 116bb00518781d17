#include <algorithm>

#include "query/key_table.h"
#include "query/operator.h"

namespace reliquary::query {
namespace {

class HashLookup final : public Operator {
 public:
  HashLookup(OperatorPtr input, const Lookup& lookup, Input groups)
      : input_{std::move(input)},
        keys_{lookup.keys},
        key_slots_{lookup.groups.key_slots},
        groups_{std::move(groups)},
        table_{fillers_of(keys_)} {
    for (const auto& [slot, aggregate] : lookup.groups.aggregates)
      held_[slot].reset(aggregate.type().layout());
  }

  bool next(Batch& batch) override {
    if (!input_->next(batch)) return false;
    if (groups_.source) build();
    table_.find(ValueList{keys_, batch}.columns(), batch.rows, numbers_);
    std::ranges::replace(numbers_, KeyTable::kAbsent, static_cast<std::uint32_t>(table_.size()));
    batch.assign(held_, groups_.slots, numbers_);
    return true;
  }

 private:
  /// Groups are distinct, so a key's number is its row. One more row stands for "no such group".
  void build() {
    for (Batch rows; groups_.source->next(rows);) {
      value::ColumnRefs keys;
      for (const Slot slot : key_slots_) keys.push_back(&rows[slot]);
      table_.add(keys, rows.rows, numbers_);
      held_.append(rows, groups_.slots);
    }
    groups_.source.reset();
    for (const Slot slot : groups_.slots) held_[slot].push_missing();
  }

  OperatorPtr input_;
  std::vector<Expression> keys_;
  std::vector<Slot> key_slots_;
  Input groups_;
  KeyTable table_;
  Batch held_;
  value::Selection numbers_;
};

}  // namespace

OperatorPtr lookup(OperatorPtr input, const Lookup& lookup, Input groups) {
  return std::make_unique<HashLookup>(std::move(input), lookup, std::move(groups));
}

}  // namespace reliquary::query
