#include <numeric>

#include "query/partitions.h"

namespace reliquary::query {
namespace {

/// Adds a slot that counts the rows.
class Numbered final : public Operator {
 public:
  Numbered(OperatorPtr input, Slot slot) : input_{std::move(input)}, slot_{slot} {}

  bool next(Batch& batch) override {
    if (!input_->next(batch)) return false;
    value::Word* numbers = batch.fresh(slot_).extend(batch.rows);
    std::iota(numbers, numbers + batch.rows,
              std::exchange(count_, count_ + static_cast<value::Word>(batch.rows)));
    return true;
  }

 private:
  OperatorPtr input_;
  Slot slot_;
  value::Word count_ = 0;
};

/// If the groups are too many, they and the rows are partitioned, and the rows put back in order.
class HashLookup final : public Operator {
 public:
  /// `results` has an empty column for each of the groups' slots.
  HashLookup(Input input, std::vector<Expression> keys, Input groups,
             std::vector<Expression> group_keys, Batch results, base::Budget memory,
             std::size_t depth)
      : input_{std::move(input)},
        keys_{std::move(keys)},
        groups_{std::move(groups)},
        group_keys_{std::move(group_keys)},
        table_{fillers_of(keys_)},
        held_{std::move(results)},
        memory_{std::move(memory)},
        depth_{depth} {}

  bool next(Batch& batch) override {
    if (groups_.source) build();
    if (parts_) return parts_->next(batch);
    if (!input_.source->next(batch)) return false;
    table_.find(ValueList{keys_, batch}.columns(), batch.rows, numbers_);
    std::ranges::replace(numbers_, KeyTable::kAbsent, static_cast<std::uint32_t>(table_.size()));
    batch.assign(held_, groups_.slots, numbers_);
    return true;
  }

 private:
  /// Groups are distinct, so a key's number is its row. One more row stands for "no such group".
  void build() {
    const OperatorPtr groups = std::move(groups_.source);
    for (Batch rows; groups->next(rows);) {
      table_.add(ValueList{group_keys_, rows}.columns(), rows.rows, numbers_);
      held_.append(rows, groups_.slots);
      if (!memory_.hold(table_.peak_bytes() + held_.bytes()) && depth_ < Partitions::kDeepest &&
          table_.size() > 1)
        return partition(*groups);
    }
    for (const Slot slot : groups_.slots) held_[slot].push_missing();
  }

  void partition(Operator& other_groups) {
    const Slot order = private_slot(0);
    Slots slots = input_.slots;
    if (depth_ == 0) {
      input_.source = std::make_unique<Numbered>(std::move(input_.source), order);
      slots.insert(order);
    }
    Partitions& groups = group_parts_.emplace(groups_.slots, group_keys_, depth_);
    Partitions& rows = row_parts_.emplace(slots, keys_, depth_);
    groups.add(held_, value::refs_to(table_.keys()));
    table_ = KeyTable{{}};
    for (auto& [slot, column] : held_.columns) column = value::Column{column.layout()};
    held_.rows = 0;
    memory_.hold(0);
    groups.drain(other_groups, group_keys_);
    rows.drain(*std::exchange(input_.source, nullptr), keys_);
    parts_ = each_part([&, this](std::size_t part) -> OperatorPtr {
      if (rows.rows(part) == 0) return nullptr;
      return std::make_unique<HashLookup>(rows.read(part), rows.keys(), groups.read(part),
                                          groups.keys(), held_, memory_.budget(), depth_ + 1);
    });
    if (depth_ > 0) return;
    slots = input_.slots;
    slots.insert(groups_.slots.begin(), groups_.slots.end());
    parts_ = sort({std::move(parts_), slots}, {{reference(order, value::Type::integer())}},
                  memory_.budget());
  }

  Input input_;
  std::vector<Expression> keys_;
  Input groups_;
  std::vector<Expression> group_keys_;
  KeyTable table_;
  Batch held_;
  base::Budget::Share memory_;
  std::size_t depth_;
  value::Selection numbers_;
  std::optional<Partitions> group_parts_;
  std::optional<Partitions> row_parts_;
  OperatorPtr parts_;
};

}  // namespace

OperatorPtr lookup(Input input, const Lookup& lookup, Input groups, const base::Budget& memory) {
  std::vector<Expression> group_keys;
  for (const Expression& key : lookup.groups.keys)
    group_keys.push_back(reference(lookup.groups.key_slots[group_keys.size()], key->type));
  Batch results;
  for (const auto& [slot, aggregate] : lookup.groups.aggregates)
    results[slot].reset(aggregate.type().layout());
  return std::make_unique<HashLookup>(std::move(input), lookup.keys, std::move(groups),
                                      std::move(group_keys), std::move(results), memory, 0);
}

}  // namespace reliquary::query
