#include "table/spill.h"

#include <algorithm>

#include "table/block_codec.h"

namespace reliquary::table {
namespace {

/// A merge holds one piece of each run.
constexpr std::size_t kPieceBytes = std::size_t{256} << 10U;

}  // namespace

std::size_t rows_in_piece(std::size_t rows, std::size_t bytes) {
  return std::clamp<std::size_t>(kPieceBytes * rows / (bytes + 1), 1, kMaxBlockRows);
}

void Spill::write(Run& run, const Block& rows) {
  base::File& file = file_ ? *file_ : file_.emplace(base::File::scratch());
  const std::size_t step = rows_in_piece(rows.size(), rows.bytes());
  for (std::size_t first = 0; first < rows.size(); first += step) {
    bytes_.clear();
    encode_block(bytes_, rows, first, std::min(step, rows.size() - first), {});
    file.write_at(size_, view(bytes_));
    run.extents_.emplace_back(std::exchange(size_, size_ + bytes_.size()), bytes_.size());
  }
}

Block Spill::read(Run& run) {
  if (run.empty() || !file_) return {};
  const auto [offset, size] = run.extents_[run.next_++];
  bytes_.clear();
  bytes_.truncate(file_->read_at(offset, {bytes_.extend(size), size}));
  return BlockView{view(bytes_), {}}.decode();
}

}  // namespace reliquary::table
