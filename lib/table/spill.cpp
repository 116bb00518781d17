#include "table/spill.h"

#include <algorithm>

#include "table/block_codec.h"
#include "value/sort.h"

namespace reliquary::table {
namespace {

/// A merge holds one piece of each run.
constexpr std::size_t kPieceBytes = std::size_t{256} << 10U;

std::size_t rows_in_piece(const Block& rows) {
  return std::clamp<std::size_t>(kPieceBytes * rows.size() / (rows.bytes() + 1), 1, kMaxBlockRows);
}

}  // namespace

void Spill::write(Run& run, const Block& rows) {
  base::File& file = file_ ? *file_ : file_.emplace(base::File::scratch());
  const std::size_t step = rows_in_piece(rows);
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

std::size_t BlockSorter::bytes() const {
  return held_.bytes() + held_.size() * value::kSortBytesPerRow;
}

Block BlockSorter::next_held() {
  if (held_.empty()) return {};
  const value::Selection& order =
      order_ ? *order_ : order_.emplace(value::sort_order(held_.columns.front()));
  const std::size_t count = std::min(rows_in_piece(held_), order.size() - taken_);
  return held_.pick({order.data() + std::exchange(taken_, taken_ + count), count});
}

void BlockSorter::spill() {
  if (held_.empty()) return;
  Spill::Run& run = sources_.emplace_back().run;
  for (Block rows; !(rows = next_held()).empty();) spill_.write(run, rows);
  held_ = {};
  order_.reset();
  taken_ = 0;
}

Block BlockSorter::next_merged() {
  // Sources are in the order that they were added, so their addresses settle ties.
  const auto is_later = [](const Source* a, const Source* b) {
    const int order =
        a->rows.columns.front().string(a->row).compare(b->rows.columns.front().string(b->row));
    return order != 0 ? order > 0 : a > b;
  };
  if (!heap_) {
    spill();
    heap_.emplace();
    for (Source& source : sources_) {
      source.rows = spill_.read(source.run);
      heap_->push_back(&source);
    }
    std::ranges::make_heap(*heap_, is_later);
  }
  Block merged;
  for (auto& heap = *heap_; !heap.empty() && merged.size() < kMaxBlockRows;) {
    std::ranges::pop_heap(heap, is_later);
    Source& least = *heap.back();
    merged.insert(merged.size(), least.rows, least.row++);
    const bool is_spent = least.row == least.rows.size();
    if (is_spent) {
      least.rows = spill_.read(least.run);
      least.row = 0;
    }
    least.rows.empty() ? heap.pop_back() : void(std::ranges::push_heap(heap, is_later));
    if (is_spent && merged.bytes() > kPieceBytes) break;
  }
  return merged;
}

Block BlockSorter::next() { return sources_.empty() ? next_held() : next_merged(); }

}  // namespace reliquary::table
