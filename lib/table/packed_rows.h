#pragma once

#include "table/chunk.h"

namespace reliquary::table {

/// Rows that are held in memory as compactly as in a page, and can be read in any order.
class PackedRows {
 public:
  /// There may be no columns at all.
  void append(const value::ColumnRefs& columns, std::size_t rows);
  /// After this nothing more may be added, and any number of threads may read.
  void seal();

  std::size_t size() const { return size_; }
  std::size_t bytes() const;
  /// What the rows would take as columns.
  std::size_t unpacked_bytes() const { return unpacked_bytes_; }
  /// Makes `out` the chosen rows of a column.
  void gather(std::size_t column, value::Rows rows, value::Column& out) const;

 private:
  void pack_tail();

  std::size_t size_ = 0;
  std::size_t packed_bytes_ = 0;
  std::size_t unpacked_bytes_ = 0;
  value::Columns tail_;
  std::vector<std::vector<Chunk>> chunks_;  ///< By column.
  std::vector<base::Bytes> pieces_;
  base::Bytes scratch_;
};

}  // namespace reliquary::table
