#include "table/packed_rows.h"

#include "base/error.h"

namespace reliquary::table {

void PackedRows::append(const value::ColumnRefs& columns, std::size_t rows) {
  if (size_ + rows >= UINT32_MAX) throw base::Error{base::Fault::limit, "too many rows to hold"};
  for (std::size_t at = tail_.size(); rows > 0 && at < columns.size(); ++at)
    tail_.emplace_back(columns[at]->layout());
  for (const value::Column* column : columns) unpacked_bytes_ += column->bytes();
  for (std::size_t done = 0; done < rows;) {
    const std::size_t count = std::min(rows - done, kMaxBlockRows - size_ % kMaxBlockRows);
    for (std::size_t at = 0; at < columns.size(); ++at) tail_[at].append(*columns[at], done, count);
    done += count;
    size_ += count;
    if (size_ % kMaxBlockRows == 0) pack_tail();
  }
}

void PackedRows::pack_tail() {
  if (tail_.empty() || tail_.front().empty()) return;
  std::vector<std::size_t> starts{0};
  scratch_.clear();
  for (const value::Column& column : tail_) {
    encode_chunk(scratch_, column, 0, column.size());
    starts.push_back(scratch_.size());
  }
  const std::string_view piece = view(pieces_.emplace_back(scratch_));
  packed_bytes_ += piece.size() + tail_.size() * sizeof(Chunk);
  chunks_.resize(tail_.size());
  for (std::size_t at = 0; at < tail_.size(); ++at) {
    chunks_[at].emplace_back(piece.substr(starts[at], starts[at + 1] - starts[at]),
                             tail_[at].size());
    tail_[at].reset(tail_[at].layout());
  }
}

void PackedRows::seal() {
  if (pieces_.empty()) return;
  pack_tail();
  tail_.clear();
  scratch_ = {};
}

std::size_t PackedRows::bytes() const {
  return packed_bytes_ + scratch_.size() + value::bytes_of(tail_);
}

void PackedRows::gather(std::size_t column, value::Rows rows, value::Column& out) const {
  if (pieces_.empty()) return out.assign(tail_[column], rows);
  out.reset(out.layout());
  Chunk::gather(chunks_[column], rows, out);
}

}  // namespace reliquary::table
