#include <algorithm>

#include "base/interrupt.h"
#include "query/operator.h"

namespace reliquary::query {
namespace {

constexpr std::size_t kMostLeavesInBatch = 32;

/// The words that a column must lie between for a condition to hold.
struct Limit {
  std::size_t column;
  table::Bounds words;
};

std::optional<Limit> limit_from(const Condition& condition, const Scan& scan) {
  using enum Comparison;
  const auto* it = std::get_if<Compare>(&condition.form);
  if (it == nullptr || it->comparison == not_equal) return std::nullopt;
  const Slot* slot = as_slot(it->left);
  const value::Column* known = as_constant(it->right);
  if (slot == nullptr || known == nullptr || !known->holds_words()) return std::nullopt;
  const bool is_floor = it->comparison != less && it->comparison != less_or_equal;
  const bool is_ceiling = it->comparison != greater && it->comparison != greater_or_equal;
  return Limit{scan.columns.at(*slot),
               {is_floor ? known->word(0) : INT64_MIN, is_ceiling ? known->word(0) : INT64_MAX}};
}

bool is_ruled_out(const table::Leaf& leaf, const Limit& limit) {
  const auto bounds = leaf.bounds(limit.column);
  return bounds && (bounds->greatest < limit.words.least || bounds->least > limit.words.greatest);
}

class TableScan final : public Operator {
 public:
  TableScan(const table::View& view, const Scan& scan, std::vector<Condition> conditions,
            Slots needed)
      : cursor_{*view.store, view.tree(scan.table)},
        scan_{scan},
        conditions_{std::move(conditions)},
        needed_{std::move(needed)} {
    value::Word first_id = 0;
    for (const Condition& condition : conditions_) {
      collect_slots(condition, tested_slots_);
      const auto limit = limit_from(condition, scan_);
      if (limit) limits_.push_back(*limit);
      if (!limit || limit->column != Scan::kRowId) continue;
      first_id = std::max(first_id, limit->words.least);
      last_id_ = std::min(last_id_, limit->words.greatest);
    }
    cursor_.seek({{}, first_id});
  }

  bool next(Batch& batch) override {
    while (gather_leaves()) {
      base::check_interrupt();
      for (const Slot slot : tested_slots_) read_all(slot, tested_.fresh(slot));
      value::select_all(rows_, tested_.rows);
      for (const Condition& condition : conditions_) select(condition, tested_, rows_);
      if (rows_.empty()) continue;
      read_chosen(batch);
      return true;
    }
    return false;
  }

 private:
  bool advance() {
    const auto& upper = cursor_.fences().upper;
    return upper && upper->id <= last_id_ && cursor_.next();
  }

  bool gather_leaves() {
    leaves_.clear();
    tested_.rows = 0;
    for (; more_ && tested_.rows < value::kBatchRows && leaves_.size() < kMostLeavesInBatch;
         more_ = advance()) {
      const table::Leaf leaf = cursor_.leaf();
      const auto rules_out = [&](const Limit& limit) { return is_ruled_out(leaf, limit); };
      if (leaf.size() == 0 || std::ranges::any_of(limits_, rules_out)) continue;
      leaves_.push_back(leaf);
      tested_.rows += leaf.size();
    }
    return !leaves_.empty();
  }

  void read_all(Slot slot, value::Column& out) const {
    const std::size_t column = scan_.columns.at(slot);
    for (const table::Leaf& leaf : leaves_) leaf.read(column, out);
  }

  void read_chosen(Batch& batch) {
    batch.rows = rows_.size();
    std::vector<std::pair<std::size_t, value::Column*>> unread;
    for (const Slot slot : needed_) {
      if (tested_slots_.contains(slot)) {
        batch[slot].assign(tested_[slot], rows_);
      } else {
        unread.emplace_back(scan_.columns.at(slot), &batch.fresh(slot));
      }
    }
    std::uint32_t* row = rows_.begin();
    std::uint32_t leaf_start = 0;
    for (const table::Leaf& leaf : leaves_) {
      const std::uint32_t* first = row;
      for (; row != rows_.end() && *row < leaf_start + leaf.size(); ++row) *row -= leaf_start;
      const value::Rows chosen{first, row};
      for (const auto& [column, out] : unread) {
        if (chosen.size() == leaf.size()) {
          leaf.read(column, *out);
        } else {
          leaf.read(column, chosen, *out);
        }
      }
      leaf_start += static_cast<std::uint32_t>(leaf.size());
    }
  }

  table::TreeCursor cursor_;
  bool more_ = true;
  Scan scan_;
  std::vector<Condition> conditions_;
  std::vector<Limit> limits_;
  value::Word last_id_ = INT64_MAX;
  Slots needed_;
  Slots tested_slots_;
  std::vector<table::Leaf> leaves_;
  Batch tested_;
  value::Selection rows_;
};

class SingleRow final : public Operator {
 public:
  bool next(Batch& batch) override {
    batch.rows = 1;
    return !std::exchange(done_, true);
  }

 private:
  bool done_ = false;
};

}  // namespace

OperatorPtr table_scan(const table::View& view, const Scan& scan, std::vector<Condition> conditions,
                       const Slots& needed) {
  return std::make_unique<TableScan>(view, scan, std::move(conditions), needed);
}

OperatorPtr single_row() { return std::make_unique<SingleRow>(); }

}  // namespace reliquary::query
