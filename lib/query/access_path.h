#pragma once

#include <optional>
#include <vector>

#include "query/planner.h"

namespace reliquary::query {

/// The best way to read the rows of one table that meet some conditions.
class AccessPath {
 public:
  /// `view` and `scan` must outlive this. It counts the entries of each index that might serve.
  AccessPath(const table::View& view, const Scan& scan, std::vector<Condition> conditions);

  /// The rows that would be read, and an estimate of those that would pass.
  double rows_read() const { return rows_read_; }
  double rows() const { return rows_; }
  const Scan& scan() const { return *scan_; }
  const table::Table& table() const { return view_->catalog->table(scan_->table); }

  bool allows(const table::Index& index) const {
    return scan_->index.value_or(index.id) == index.id && table().can_search(index);
  }
  /// Whether it has been told to use an index that only a join could give keys for.
  bool awaits_join() const { return scan_->index.value_or(index_) != index_; }

  Planned read(const Slots& needed) const;
  /// Looks up each row of `outer` in `index`, whose first columns must equal `keys`.
  OperatorPtr join(Input outer, std::vector<Expression> keys, const table::Index& index,
                   const Slots& needed) const;

 private:
  Slots with_tested(Slots needed) const;

  const table::View* view_;
  const Scan* scan_;
  Scan stored_;  ///< The same, with its columns where a subschema's are in the rows.
  std::vector<Condition> conditions_;
  table::ObjectId index_;  ///< None to scan the table.
  table::KeyRange range_;
  std::size_t equal_columns_ = 0;
  double rows_read_;
  double rows_;
};

}  // namespace reliquary::query
