#include "table/block_sorter.h"

#include <ranges>

#include "base/interrupt.h"

namespace reliquary::table {

void BlockSorter::add(const value::Column& ids, const value::ColumnRefs& columns) {
  if (ids.empty()) return;
  width_ = columns.size();
  for (std::size_t at = 0; at < keys_.size(); ++at) {
    if (at == held_keys_.size()) held_keys_.emplace_back(columns[at]->layout());
    held_keys_[at].append(*columns[at]);
  }
  value::ColumnRefs rest{&ids};
  rest.insert(rest.end(), columns.begin() + std::ssize(keys_), columns.end());
  held_rest_.append(rest, ids.size());
}

std::size_t BlockSorter::bytes() const {
  return value::bytes_of(held_keys_) + held_rest_.bytes() +
         held_rest_.size() * value::kSortBytesPerRow;
}

value::Selection BlockSorter::order_of(const value::Columns& columns) const {
  std::vector<value::SortColumn> keys = keys_;
  for (std::size_t at = 0; at < keys.size(); ++at) keys[at].column = &columns[at];
  return value::sort_order(keys);
}

Block* BlockSorter::next_held() {
  if (held_keys_.empty()) return nullptr;
  if (!pieces_) {
    held_rest_.seal();
    order_ = order_of(held_keys_);
    const std::size_t step =
        rows_in_piece(order_.size(), value::bytes_of(held_keys_) + held_rest_.unpacked_bytes());
    const auto choose = [this, step](Piece& piece) {
      piece.order = {order_.data() + taken_, std::min(step, order_.size() - taken_)};
      taken_ += piece.order.size();
      return !piece.order.empty();
    };
    pieces_.emplace(choose, [this](Piece& piece) {
      value::Columns& columns = piece.rows.columns;
      columns.resize(width_);
      held_rest_.gather(0, piece.order, piece.rows.ids);
      for (std::size_t at = 0; at < width_; ++at) {
        at < keys_.size() ? columns[at].assign(held_keys_[at], piece.order)
                          : held_rest_.gather(at - keys_.size() + 1, piece.order, columns[at]);
      }
    });
  }
  Piece* piece = pieces_->next();
  return piece != nullptr ? &piece->rows : nullptr;
}

void BlockSorter::spill() {
  if (held_keys_.empty()) return;
  Spill::Run& run = sources_.emplace_back().run;
  while (const Block* rows = next_held()) spill_.write(run, *rows);
  pieces_.reset();
  held_keys_.clear();
  held_rest_ = {};
  order_ = {};
  taken_ = 0;
}

bool BlockSorter::precedes(const Source& a, std::size_t a_row, const Source& b,
                           std::size_t b_row) const {
  for (std::size_t at = 0; at < keys_.size(); ++at) {
    const auto order =
        value::compare(a.rows.columns[at], a_row, b.rows.columns[at], b_row, keys_[at].filler);
    if (std::is_neq(order)) return std::is_lt(order) != keys_[at].descending;
  }
  return &a <= &b;
}

/// No row still on disk can come before the least of the last rows that have been read. So all up
/// to that one are simply sorted, which is quicker than merging them one by one.
Block* BlockSorter::next_merged() {
  base::check_interrupt();
  spill();
  const Source* limit = nullptr;
  for (Source& source : sources_) {
    if (source.first == source.rows.size()) {
      source.rows = spill_.read(source.run);
      source.first = 0;
    }
    if (source.rows.empty()) continue;
    if (limit == nullptr ||
        precedes(source, source.rows.size() - 1, *limit, limit->rows.size() - 1))
      limit = &source;
  }
  if (limit == nullptr) return nullptr;
  Block ready;
  for (Source& source : sources_) {
    const auto rows = std::views::iota(source.first, source.rows.size());
    const auto end = std::ranges::partition_point(rows, [&](std::size_t row) {
      return precedes(source, row, *limit, limit->rows.size() - 1);
    });
    const auto count = static_cast<std::size_t>(end - rows.begin());
    ready.append(source.rows, std::exchange(source.first, source.first + count), count);
  }
  merged_ = ready.pick(order_of(ready.columns));
  return &merged_;
}

Block* BlockSorter::next() { return sources_.empty() ? next_held() : next_merged(); }

}  // namespace reliquary::table
