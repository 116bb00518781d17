#include "query/partitions.h"

namespace reliquary::query {
namespace {

OperatorPtr group_parts(Partitions& parts, const Group& group, const base::Budget& memory,
                        std::size_t depth);

/// One aggregate of a Group, and the values that it has seen if it takes each only once.
class Tally {
 public:
  Tally(Slot slot, const Aggregate& aggregate, bool has_keys)
      : slot_{slot},
        operand_{aggregate.operand},
        layout_{aggregate.type().layout()},
        accumulator_{make_accumulator(aggregate)} {
    if (!aggregate.distinct) return;
    sighting_.keys = {operand_, reference(private_slot(0), value::Type::integer())};
    sighting_.key_slots = {Slot{1}, Slot{2}};
    sighting_.keys.resize(has_keys ? 2 : 1);
    seen_.emplace(fillers_of(sighting_.keys));
  }

  void grow(std::size_t groups) { accumulator_->grow(groups); }
  std::size_t bytes() const { return accumulator_->bytes() + (seen_ ? seen_->peak_bytes() : 0); }

  /// From now on, values that have not been seen wait on disk for `catch_up`.
  void stop_growing() {
    if (seen_ && !unseen_) unseen_.emplace(Slots{}, sighting_.keys, 0);
  }

  void add(const Batch& batch, value::Rows groups) {
    const Values values = evaluate(operand_, batch);
    seen_ ? add_some(*values, groups, first_sightings(*values, groups)) : add_all(*values, groups);
  }

  void catch_up(const base::Budget& memory) {
    if (!unseen_) return;
    value::Selection groups;
    const OperatorPtr distinct = group_parts(*unseen_, sighting_, memory, 1);
    for (Batch rows; distinct->next(rows); groups.clear()) {
      if (sighting_.keys.size() > 1)
        std::ranges::copy(rows[Slot{2}].words(), groups.extend(rows.rows));
      groups.fill_to(rows.rows, 0);
      add_all(rows[Slot{1}], groups);
    }
  }

  void forget_seen() { seen_.reset(); }

  void finish(std::size_t first, Batch& batch) const {
    value::Column& out = batch[slot_];
    out.reset(layout_);
    for (std::size_t row = 0; row < batch.rows; ++row) accumulator_->finish(first + row, out);
  }

 private:
  void add_all(const value::Column& values, value::Rows groups) {
    if (!values.may_have_missing()) return accumulator_->add(values, groups);
    value::Selection rows;
    value::select_all(rows, values.size());
    add_some(values, groups, rows);
  }

  void add_some(const value::Column& values, value::Rows groups, value::Rows rows) {
    value::Selection present;
    value::Selection their_groups;
    for (const std::uint32_t row : rows) {
      if (values.is_missing(row)) continue;
      present.push_back(row);
      their_groups.push_back(groups[row]);
    }
    chosen_.assign(values, present);
    if (!present.empty()) accumulator_->add(chosen_, their_groups);
  }

  value::Selection first_sightings(const value::Column& values, value::Rows groups) {
    value::Column group_words;
    value::ColumnRefs keys{&values};
    if (sighting_.keys.size() > 1) {
      std::ranges::copy(groups, group_words.extend(groups.size()));
      keys.push_back(&group_words);
    }
    KeyTable& seen = seen_.value();
    auto wanted = unseen_ ? KeyTable::kAbsent : static_cast<std::uint32_t>(seen.size());
    value::Selection numbers;
    unseen_ ? seen.find(keys, groups.size(), numbers) : seen.add(keys, groups.size(), numbers);
    value::Selection rows;
    for (std::uint32_t row = 0; row < numbers.size(); ++row) {
      if (numbers[row] != wanted) continue;
      rows.push_back(row);
      if (!unseen_) ++wanted;
    }
    if (!unseen_) return rows;
    unseen_->add(Batch{groups.size()}, keys, rows);
    return {};
  }

  Slot slot_;
  Expression operand_;
  value::Layout layout_;
  std::unique_ptr<Accumulator> accumulator_;
  Group sighting_;  ///< Its keys are a value and, unless there is only one, its group.
  std::optional<KeyTable> seen_;
  std::optional<Partitions> unseen_;
  value::Column chosen_;
};

/// Once memory is full, the groups that it has carry on, and the rows of others wait on disk.
class HashGroup final : public Operator {
 public:
  HashGroup(OperatorPtr input, Group group, base::Budget memory, std::size_t depth)
      : input_{std::move(input)},
        group_{std::move(group)},
        table_{fillers_of(group_.keys)},
        memory_{std::move(memory)},
        depth_{depth} {
    for (const auto& [slot, aggregate] : group_.aggregates) {
      tallies_.emplace_back(slot, aggregate, !group_.keys.empty()).grow(groups());
      collect_slots(aggregate.operand, operand_slots_);
    }
  }

  bool next(Batch& batch) override {
    // With no aggregates a group is complete as soon as it is seen, so it can be passed on.
    while (input_ && (!tallies_.empty() || done_ == groups()))
      input_->next(rows_) ? absorb() : end_input();
    if (done_ >= groups()) return waiting_ && next_waiting(batch);
    batch.rows = std::min(value::kBatchRows, groups() - done_);
    for (std::size_t at = 0; at < group_.keys.size(); ++at) {
      value::Column& out = batch[group_.key_slots[at]];
      out.reset(group_.keys[at]->type.layout());
      out.append(table_.keys()[at], done_, batch.rows);
    }
    for (const Tally& tally : tallies_) tally.finish(done_, batch);
    done_ += batch.rows;
    return true;
  }

 private:
  std::size_t groups() const { return group_.keys.empty() ? 1 : table_.size(); }

  bool fits() {
    std::size_t bytes = table_.peak_bytes();
    for (const Tally& tally : tallies_) bytes += tally.bytes();
    return memory_.hold(bytes);
  }

  void absorb() {
    const ValueList keys{group_.keys, rows_};
    waiting_ ? table_.find(keys.columns(), rows_.rows, numbers_)
             : table_.add(keys.columns(), rows_.rows, numbers_);
    if (waiting_) set_aside_new(keys.columns());
    for (Tally& tally : tallies_) {
      tally.grow(groups());
      if (rows_.rows > 0) tally.add(rows_, numbers_);
    }
    if (fits()) return;
    for (Tally& tally : tallies_) tally.stop_growing();
    if (!waiting_ && !group_.keys.empty() && depth_ < Partitions::kDeepest)
      waiting_.emplace(operand_slots_, group_.keys, depth_);
  }

  void set_aside_new(const value::ColumnRefs& keys) {
    value::Selection known;
    value::Selection fresh;
    for (std::uint32_t row = 0; row < rows_.rows; ++row) {
      if (numbers_[row] != KeyTable::kAbsent) numbers_[known.size()] = numbers_[row];
      (numbers_[row] != KeyTable::kAbsent ? known : fresh).push_back(row);
    }
    waiting_->add(rows_, keys, fresh);
    numbers_.truncate(known.size());
    Batch kept;
    kept.assign(rows_, operand_slots_, known);
    rows_ = std::move(kept);
  }

  void end_input() {
    input_.reset();
    for (Tally& tally : tallies_) tally.forget_seen();
    fits();
    for (Tally& tally : tallies_) tally.catch_up(memory_.budget());
  }

  bool next_waiting(Batch& batch) {
    if (!parts_) {
      table_ = KeyTable{{}};
      tallies_.clear();
      memory_.hold(0);
      parts_ = group_parts(*waiting_, group_, memory_.budget(), depth_ + 1);
    }
    return parts_->next(batch);
  }

  OperatorPtr input_;
  Group group_;
  Slots operand_slots_;
  KeyTable table_;
  std::vector<Tally> tallies_;
  base::Budget::Share memory_;
  std::size_t depth_;
  Batch rows_;
  value::Selection numbers_;
  std::size_t done_ = 0;
  std::optional<Partitions> waiting_;
  OperatorPtr parts_;
};

OperatorPtr group_parts(Partitions& parts, const Group& group, const base::Budget& memory,
                        std::size_t depth) {
  return each_part([&parts, &group, memory, depth](std::size_t part) -> OperatorPtr {
    if (parts.rows(part) == 0) return nullptr;
    return std::make_unique<HashGroup>(parts.read(part).source,
                                       Group{{}, parts.keys(), group.key_slots, group.aggregates},
                                       memory, depth);
  });
}

}  // namespace

OperatorPtr group(OperatorPtr input, const Group& group, const base::Budget& memory) {
  return std::make_unique<HashGroup>(std::move(input), group, memory, 0);
}

}  // namespace reliquary::query
