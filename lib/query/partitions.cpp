#include "query/partitions.h"

#include <bit>

#include "base/interrupt.h"

namespace reliquary::query {
namespace {

constexpr std::size_t kPendingBytes = std::size_t{64} << 10U;

class SpilledRows final : public Operator {
 public:
  SpilledRows(table::Spill& spill, table::Spill::Run run, std::vector<Slot> slots)
      : spill_{spill}, run_{std::move(run)}, slots_{std::move(slots)} {}

  bool next(Batch& batch) override {
    base::check_interrupt();
    table::Block rows = spill_.read(run_);
    batch.rows = rows.size();
    for (std::size_t at = 0; at < rows.columns.size(); ++at)
      batch[slots_[at]] = std::move(rows.columns[at]);
    return batch.rows > 0;
  }

 private:
  table::Spill& spill_;
  table::Spill::Run run_;
  std::vector<Slot> slots_;
};

class EachPart final : public Operator {
 public:
  explicit EachPart(std::function<OperatorPtr(std::size_t)> open) : open_{std::move(open)} {}

  bool next(Batch& batch) override {
    while (!current_ || !current_->next(batch)) {
      current_.reset();
      if (part_ == Partitions::kCount) return false;
      current_ = open_(part_++);
    }
    return true;
  }

 private:
  std::function<OperatorPtr(std::size_t)> open_;
  OperatorPtr current_;
  std::size_t part_ = 0;
};

}  // namespace

Partitions::Partitions(Slots slots, std::span<const Expression> keys, std::size_t depth)
    : slots_{std::move(slots)}, depth_{depth} {
  for (const Expression& key : keys)
    keys_.push_back(reference(private_slot(keys_.size() + 1), key->type));
}

void Partitions::add(const Batch& batch, const value::ColumnRefs& keys, value::Rows rows) {
  Hashes hashes;
  hash_keys(keys, fillers_of(keys_), batch.rows, hashes);
  // A KeyTable uses the low half of a hash.
  const std::size_t shift = 32 + depth_ * static_cast<std::size_t>(std::countr_zero(kCount));
  std::array<value::Selection, kCount> chosen;
  for (const std::uint32_t row : rows) chosen[(hashes[row] >> shift) % kCount].push_back(row);
  value::ColumnRefs columns = keys;
  for (const Slot slot : slots_) columns.push_back(&batch[slot]);
  for (std::size_t at = 0; at < kCount; ++at) {
    if (chosen[at].empty()) continue;
    table::Block& pending = parts_[at].pending;
    for (std::size_t column = 0; column < columns.size(); ++column) {
      if (column == pending.columns.size()) pending.columns.emplace_back(columns[column]->layout());
      pending.columns[column].append(*columns[column], chosen[at]);
    }
    std::fill_n(pending.ids.extend(chosen[at].size()), chosen[at].size(), 0);
    parts_[at].rows += chosen[at].size();
    if (pending.bytes() >= kPendingBytes) flush(parts_[at]);
  }
}

void Partitions::add(const Batch& batch, const value::ColumnRefs& keys) {
  value::Selection all;
  value::select_all(all, batch.rows);
  add(batch, keys, all);
}

void Partitions::drain(Operator& input, std::span<const Expression> keys) {
  for (Batch rows; input.next(rows);) add(rows, ValueList{keys, rows}.columns());
}

void Partitions::flush(Part& part) {
  if (!part.pending.empty()) spill_.write(part.run, part.pending);
  part.pending.erase(0, part.pending.size());
}

std::uint64_t Partitions::rows() const {
  std::uint64_t total = 0;
  for (const Part& part : parts_) total += part.rows;
  return total;
}

Input Partitions::read(std::size_t part) {
  flush(parts_[part]);
  parts_[part].pending = {};
  std::vector<Slot> slots;
  for (const Expression& key : keys_) slots.push_back(*as_slot(key));
  slots.insert(slots.end(), slots_.begin(), slots_.end());
  return {std::make_unique<SpilledRows>(spill_, parts_[part].run, std::move(slots)), slots_};
}

OperatorPtr each_part(std::function<OperatorPtr(std::size_t)> open) {
  return std::make_unique<EachPart>(std::move(open));
}

}  // namespace reliquary::query
