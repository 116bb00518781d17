#include "table/block.h"

namespace reliquary::table {

std::size_t Block::bytes() const { return ids.bytes() + value::bytes_of(columns); }

void Block::take_shape(const Block& other) {
  if (!empty()) return;
  columns.resize(other.columns.size());
  for (std::size_t c = 0; c < columns.size(); ++c) columns[c].reset(other.columns[c].layout());
}

void Block::append(const Block& other, std::size_t first, std::size_t count) {
  if (count == 0) return;
  take_shape(other);
  ids.append(other.ids, first, count);
  for (std::size_t c = 0; c < columns.size(); ++c)
    columns[c].append(other.columns[c], first, count);
}

void Block::append(const Block& other, value::Rows rows) {
  if (rows.empty()) return;
  take_shape(other);
  ids.append(other.ids, rows);
  for (std::size_t c = 0; c < columns.size(); ++c) columns[c].append(other.columns[c], rows);
}

void Block::insert(std::size_t at, const Block& other, std::size_t row) {
  take_shape(other);
  ids.insert(at, other.ids, row);
  for (std::size_t c = 0; c < columns.size(); ++c) columns[c].insert(at, other.columns[c], row);
}

void Block::erase(std::size_t first, std::size_t count) {
  ids.erase(first, count);
  for (value::Column& column : columns) column.erase(first, count);
}

Block Block::slice(std::size_t first, std::size_t count) const {
  Block part;
  part.append(*this, first, count);
  return part;
}

Block Block::pick(value::Rows rows) const {
  Block part;
  part.append(*this, rows);
  return part;
}

}  // namespace reliquary::table
