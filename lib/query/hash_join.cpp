#include <algorithm>
#include <numeric>

#include "base/error.h"
#include "query/key_table.h"
#include "query/operator.h"

namespace reliquary::query {
namespace {

class HashJoin final : public Operator {
 public:
  HashJoin(Input probe, std::vector<Expression> probe_keys, Input build,
           std::vector<Expression> build_keys)
      : probe_{std::move(probe)},
        probe_keys_{std::move(probe_keys)},
        build_{std::move(build)},
        build_keys_{std::move(build_keys)},
        table_{fillers_of(build_keys_)} {}

  bool next(Batch& batch) override {
    if (build_.source) build();
    if (held_.rows == 0) return false;
    while (!pair_up()) {
      if (!read_probe()) return false;
    }
    batch.assign(probing_, probe_.slots, probe_rows_);
    batch.assign(held_, build_.slots, held_rows_);
    return true;
  }

 private:
  void build() {
    value::Selection all_numbers;
    for (Batch rows; build_.source->next(rows);) {
      table_.add(ValueList{build_keys_, rows}.columns(), rows.rows, numbers_);
      all_numbers.append(numbers_);
      held_.append(rows, build_.slots);
      if (held_.rows >= UINT32_MAX) throw base::Error{base::Fault::limit, "too many rows to join"};
    }
    build_.source.reset();
    numbers_.clear();

    starts_.fill_to(table_.size() + 1, 0);
    for (const std::uint32_t number : all_numbers) ++starts_[number];
    std::inclusive_scan(starts_.begin(), starts_.end(), starts_.begin());
    by_key_.extend(held_.rows);
    for (auto row = static_cast<std::uint32_t>(held_.rows); row-- > 0;)
      by_key_[--starts_[all_numbers[row]]] = row;
  }

  bool read_probe() {
    if (!probe_.source->next(probing_)) return false;
    const ValueList keys{probe_keys_, probing_};
    table_.find(keys.columns(), probing_.rows, numbers_);
    for (const value::Column* key : keys.columns()) {
      for (std::size_t row = 0; key->may_have_missing() && row < probing_.rows; ++row) {
        if (key->is_missing(row)) numbers_[row] = KeyTable::kAbsent;
      }
    }
    row_ = 0;
    return true;
  }

  /// Lists the next pairs for the probing rows, and says whether there were any.
  bool pair_up() {
    probe_rows_.clear();
    held_rows_.clear();
    for (; row_ < numbers_.size(); ++row_, partners_done_ = 0) {
      const std::uint32_t number = numbers_[row_];
      if (number == KeyTable::kAbsent) continue;
      for (; starts_[number] + partners_done_ < starts_[number + 1]; ++partners_done_) {
        if (probe_rows_.size() == 2 * value::kBatchRows) return true;
        probe_rows_.push_back(row_);
        held_rows_.push_back(by_key_[starts_[number] + partners_done_]);
      }
    }
    return !probe_rows_.empty();
  }

  Input probe_;
  std::vector<Expression> probe_keys_;
  Input build_;
  std::vector<Expression> build_keys_;

  KeyTable table_;
  Batch held_;
  value::Selection by_key_;  ///< The held rows, in order of their keys' numbers.
  value::Selection starts_;  ///< Where each number's rows start in that.

  Batch probing_;
  value::Selection numbers_;
  std::uint32_t row_ = 0;
  std::uint32_t partners_done_ = 0;
  value::Selection probe_rows_;
  value::Selection held_rows_;
};

}  // namespace

OperatorPtr hash_join(Input probe, std::vector<Expression> probe_keys, Input build,
                      std::vector<Expression> build_keys) {
  return std::make_unique<HashJoin>(std::move(probe), std::move(probe_keys), std::move(build),
                                    std::move(build_keys));
}

}  // namespace reliquary::query
