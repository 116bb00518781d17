#pragma once

#include <cstddef>

#include "value/column.h"

namespace reliquary::table {

/// Rows and their ids, column by column, in memory. A block with no rows takes on the columns of
/// whatever is first appended to it.
struct Block {
  value::Column ids;
  value::Columns columns;

  std::size_t size() const { return ids.size(); }
  bool empty() const { return ids.empty(); }
  std::size_t bytes() const;

  void append(const Block& other, std::size_t first, std::size_t count);
  void append(const Block& other) { append(other, 0, other.size()); }
  void append(const Block& other, value::Rows rows);
  void insert(std::size_t at, const Block& other, std::size_t row);
  void erase(std::size_t first, std::size_t count);

  Block slice(std::size_t first, std::size_t count) const;
  Block pick(value::Rows rows) const;

 private:
  void take_shape(const Block& other);
};

}  // namespace reliquary::table
