#pragma once

#include <memory>
#include <vector>

#include "query/plan.h"
#include "table/index.h"
#include "table/view.h"

// The steps that a query runs as, one to a file. Each is told which slots its caller needs, and
// fills only those. The view that one is given must outlive it. Those that hold rows keep to
// `memory`, by moving them to disk.

namespace reliquary::query {

class Sieve;

class Operator {
 public:
  Operator() = default;
  Operator(const Operator&) = delete;
  Operator& operator=(const Operator&) = delete;
  virtual ~Operator() = default;

  /// Puts the next rows, at least one, in `batch`. False at the end, and ever after.
  virtual bool next(Batch& batch) = 0;
  /// Says that rows are of no use unless one of its slots passes `sieve`. It may take no notice.
  virtual void sift(Slot /*slot*/, const std::shared_ptr<const Sieve>& /*sieve*/) {}
};
using OperatorPtr = std::unique_ptr<Operator>;

/// An operator, and the slots that are wanted from it.
struct Input {
  OperatorPtr source;
  Slots slots;
};

/// Reads the columns that the conditions need, and the others only for rows that pass.
OperatorPtr table_scan(const table::View& view, const Scan& scan, std::vector<Condition> conditions,
                       const Slots& needed);
/// The same for the rows whose keys are in a range of an index, in the order of their ids.
OperatorPtr index_scan(const table::View& view, const Scan& scan, table::ObjectId index,
                       table::KeyRange range, std::vector<Condition> conditions,
                       const Slots& needed);
/// Rows that are in memory, as if they were the table of `scan`.
OperatorPtr supplied_rows(table::Block rows, const Scan& scan, const Slots& needed);
/// One row of no columns.
OperatorPtr single_row();

OperatorPtr filter(Input input, std::vector<Condition> conditions);

/// Pairs the rows whose keys are equal and not missing; with no keys, all rows. `build` is held in
/// memory, and `probe` streams past it.
OperatorPtr hash_join(Input probe, std::vector<Expression> probe_keys, Input build,
                      std::vector<Expression> build_keys, const base::Budget& memory);
/// Pairs each row of `outer` with the rows of a table whose index starts with its `keys`.
OperatorPtr index_join(const table::View& view, Input outer, std::vector<Expression> keys,
                       const Scan& scan, table::ObjectId index, const Slots& needed);
/// See Lookup. `groups` must also fill the group's key slots. The rows keep their order.
OperatorPtr lookup(Input input, const Lookup& lookup, Input groups, const base::Budget& memory);

/// There is a source for each of the plan's inputs.
OperatorPtr concatenation(std::vector<OperatorPtr> sources, const Concatenation& plan);

OperatorPtr group(OperatorPtr input, const Group& group, const base::Budget& memory);
OperatorPtr sort(Input input, const std::vector<SortKey>& keys, const base::Budget& memory);

}  // namespace reliquary::query
