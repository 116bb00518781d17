#pragma once

#include "query/plan.h"
#include "table/rows.h"
#include "table/view.h"

namespace reliquary::query {

/// Fills slots of a scan from the rows that an index has found.
class Fetcher {
 public:
  Fetcher(const table::View& view, const Scan& scan, const Slots& needed)
      : reader_{*view.store, view.tree(scan.table)}, slots_{needed} {
    for (const Slot slot : needed) columns_.push_back(scan.columns.at(slot));
  }

  /// `ids` ascend.
  void fetch(table::RowIds ids, Batch& batch) {
    std::vector<value::Column*> out;
    for (const Slot slot : slots_) out.push_back(&batch.fresh(slot));
    if (!out.empty()) reader_.read(ids, columns_, out);
    batch.rows = ids.size();
  }

 private:
  table::RowReader reader_;
  Slots slots_;
  table::ColumnList columns_;
};

}  // namespace reliquary::query
