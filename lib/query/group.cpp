#include <algorithm>
#include <optional>

#include "query/key_table.h"
#include "query/operator.h"

namespace reliquary::query {
namespace {

/// One aggregate of a Group, and the values that it has seen if it takes each only once.
class Tally {
 public:
  Tally(Slot slot, const Aggregate& aggregate)
      : slot_{slot},
        operand_{aggregate.operand},
        layout_{aggregate.type().layout()},
        accumulator_{make_accumulator(aggregate)} {
    if (aggregate.distinct) seen_.emplace(std::vector{value::Filler{}, operand_->type.filler()});
  }

  void grow(std::size_t groups) { accumulator_->grow(groups); }

  void add(const Batch& batch, value::Rows groups) {
    const Values values = evaluate(operand_, batch);
    if (!seen_ && !values->may_have_missing()) return accumulator_->add(*values, groups);
    value::Selection rows = seen_ ? first_sightings(*seen_, *values, groups) : value::Selection{};
    if (!seen_) value::select_all(rows, batch.rows);
    value::Column chosen{values->layout()};
    value::Selection chosen_groups;
    for (const std::uint32_t row : rows) {
      if (values->is_missing(row)) continue;
      chosen.push_from(*values, row);
      chosen_groups.push_back(groups[row]);
    }
    accumulator_->add(chosen, chosen_groups);
  }

  void finish(std::size_t first, Batch& batch) const {
    value::Column& out = batch[slot_];
    out.reset(layout_);
    for (std::size_t row = 0; row < batch.rows; ++row) accumulator_->finish(first + row, out);
  }

 private:
  static value::Selection first_sightings(KeyTable& seen, const value::Column& values,
                                          value::Rows groups) {
    value::Column group_words;
    std::ranges::copy(groups, group_words.extend(groups.size()));
    std::size_t next_new = seen.size();
    value::Selection numbers;
    seen.add({&group_words, &values}, groups.size(), numbers);
    value::Selection rows;
    for (std::uint32_t row = 0; row < numbers.size(); ++row) {
      if (numbers[row] != next_new) continue;
      rows.push_back(row);
      ++next_new;
    }
    return rows;
  }

  Slot slot_;
  Expression operand_;
  value::Layout layout_;
  std::unique_ptr<Accumulator> accumulator_;
  std::optional<KeyTable> seen_;
};

class HashGroup final : public Operator {
 public:
  HashGroup(OperatorPtr input, const Group& group)
      : input_{std::move(input)},
        keys_{group.keys},
        key_slots_{group.key_slots},
        table_{fillers_of(keys_)} {
    for (const auto& [slot, aggregate] : group.aggregates)
      tallies_.emplace_back(slot, aggregate).grow(groups());
  }

  bool next(Batch& batch) override {
    // With no aggregates a group is complete as soon as it is seen, so it can be passed on.
    while ((!tallies_.empty() || done_ == groups()) && input_->next(rows_)) absorb();
    batch.rows = std::min(value::kBatchRows, groups() - done_);
    if (batch.rows == 0) return false;
    for (std::size_t at = 0; at < keys_.size(); ++at) {
      value::Column& out = batch[key_slots_[at]];
      out.reset(keys_[at]->type.layout());
      out.append(table_.keys()[at], done_, batch.rows);
    }
    for (const Tally& tally : tallies_) tally.finish(done_, batch);
    done_ += batch.rows;
    return true;
  }

 private:
  std::size_t groups() const { return keys_.empty() ? 1 : table_.size(); }

  void absorb() {
    table_.add(ValueList{keys_, rows_}.columns(), rows_.rows, numbers_);
    for (Tally& tally : tallies_) {
      tally.grow(groups());
      tally.add(rows_, numbers_);
    }
  }

  OperatorPtr input_;
  std::vector<Expression> keys_;
  std::vector<Slot> key_slots_;
  KeyTable table_;
  std::vector<Tally> tallies_;
  Batch rows_;
  value::Selection numbers_;
  std::size_t done_ = 0;
};

}  // namespace

OperatorPtr group(OperatorPtr input, const Group& group) {
  return std::make_unique<HashGroup>(std::move(input), group);
}

}  // namespace reliquary::query
