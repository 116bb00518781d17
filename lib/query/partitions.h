#pragma once

#include "query/key_table.h"
#include "query/operator.h"
#include "table/spill.h"

namespace reliquary::query {

/// Rows that do not fit in memory, on disk and divided by their keys, so that each part can be
/// dealt with by itself. Those of one `depth` divide equal keys alike, and each depth afresh.
class Partitions {
 public:
  static constexpr std::size_t kCount = 32;
  static constexpr std::size_t kDeepest = 6;

  /// The values of `keys` are kept with the `slots`.
  Partitions(Slots slots, std::span<const Expression> keys, std::size_t depth);

  /// `keys` are the values for the batch's rows.
  void add(const Batch& batch, const value::ColumnRefs& keys, value::Rows rows);
  void add(const Batch& batch, const value::ColumnRefs& keys);
  /// Adds all that is left of an input.
  void drain(Operator& input, std::span<const Expression> keys);

  std::uint64_t rows() const;
  std::uint64_t rows(std::size_t part) const { return parts_[part].rows; }
  /// A part's rows, in the order that they were added. It can be read more than once, and must not
  /// outlive this.
  Input read(std::size_t part);
  /// The keys, as those rows have them.
  const std::vector<Expression>& keys() const { return keys_; }

 private:
  struct Part {
    table::Block pending;
    table::Spill::Run run;
    std::uint64_t rows = 0;
  };

  void flush(Part& part);

  Slots slots_;
  std::vector<Expression> keys_;
  std::size_t depth_;
  std::vector<Part> parts_{kCount};
  table::Spill spill_;
};

/// The rows of each operator that `open` gives for the parts in turn. It may give null.
OperatorPtr each_part(std::function<OperatorPtr(std::size_t part)> open);

}  // namespace reliquary::query
