#include <algorithm>

#include "query/operator.h"

namespace reliquary::query {
namespace {

class SuppliedRows final : public Operator {
 public:
  SuppliedRows(table::Block rows, const Scan& scan, const Slots& needed) : rows_{std::move(rows)} {
    for (const Slot slot : needed) columns_.emplace(slot, scan.columns.at(slot));
  }

  bool next(Batch& batch) override {
    batch.rows = std::min(value::kBatchRows, rows_.size() - done_);
    if (batch.rows == 0) return false;
    for (const auto& [slot, position] : columns_) {
      const value::Column& column = position == Scan::kRowId ? rows_.ids : rows_.columns[position];
      batch[slot].reset(column.layout());
      batch[slot].append(column, done_, batch.rows);
    }
    done_ += batch.rows;
    return true;
  }

 private:
  table::Block rows_;
  std::map<Slot, std::size_t> columns_;
  std::size_t done_ = 0;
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

OperatorPtr single_row() { return std::make_unique<SingleRow>(); }

OperatorPtr supplied_rows(table::Block rows, const Scan& scan, const Slots& needed) {
  return std::make_unique<SuppliedRows>(std::move(rows), scan, needed);
}

}  // namespace reliquary::query
