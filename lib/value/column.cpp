#include "value/column.h"

#include <numeric>

#include "base/vectorized.h"

namespace reliquary::value {

namespace {

/// Rows past its end are ignored.
template <class T>
void erase_rows(base::Buffer<T>& values, Rows rows) {
  std::size_t gone = 0;
  for (; gone < rows.size() && rows[gone] < values.size(); ++gone) {
    const std::size_t end = gone + 1 < rows.size()
                                ? std::min<std::size_t>(rows[gone + 1], values.size())
                                : values.size();
    std::copy(values.begin() + rows[gone] + 1, values.begin() + end,
              values.begin() + rows[gone] - gone);
  }
  values.truncate(values.size() - gone);
}

}  // namespace

RELIQUARY_VECTORIZED void select_all(Selection& selection, std::size_t count) {
  selection.clear();
  std::uint32_t* rows = selection.extend(count);
  std::iota(rows, rows + count, 0U);
}

ColumnRefs refs_to(const Columns& columns) {
  ColumnRefs refs;
  for (const Column& column : columns) refs.push_back(&column);
  return refs;
}

RELIQUARY_VECTORIZED Bounds bounds_of(std::span<const Word> words, std::uint64_t start,
                                      std::uint64_t step) {
  Word least = INT64_MAX;
  Word greatest = INT64_MIN;
  for (const Word word : words) {
    const auto distance = static_cast<Word>(static_cast<std::uint64_t>(word) - start);
    least = std::min(least, distance);
    greatest = std::max(greatest, distance);
    start += step;
  }
  return {least, greatest};
}

std::size_t bytes_of(const Columns& columns) {
  std::size_t total = 0;
  for (const Column& column : columns) total += column.bytes();
  return total;
}

Columns pick(const Columns& columns, Rows rows) {
  Columns picked(columns.size());
  for (std::size_t at = 0; at < columns.size(); ++at) picked[at].assign(columns[at], rows);
  return picked;
}

void Column::push_missing() {
  words_.push_back(static_cast<Word>(chars_.size()));
  mark_missing(size() - 1);
}

void Column::mark_missing(std::size_t row) {
  missing_.fill_to(row + 1, 0);
  missing_[row] = 1;
}

void Column::push_from(const Column& other, std::size_t row) {
  if (other.is_missing(row)) {
    push_missing();
  } else if (holds_words()) {
    push(other.word(row));
  } else {
    push(other.string(row));
  }
}

void Column::push_strings(std::string_view chars, std::span<const Word> ends) {
  const std::size_t first = size();
  words_.append(ends);
  shift_ends(first, static_cast<Word>(chars_.size()));
  chars_ += chars;
}

void Column::shift_ends(std::size_t first, Word distance) {
  for (Word& end : std::span{words_.data() + first, size() - first}) end += distance;
}

void Column::append(const Column& other, std::size_t first, std::size_t count) {
  const std::size_t at = size();
  words_.append(other.words_.data() + first, count);
  if (!holds_words()) {
    shift_ends(at, static_cast<Word>(chars_.size()) - static_cast<Word>(other.start(first)));
    chars_ += other.strings(first, count);
  }
  if (first < other.missing_.size()) {
    missing_.fill_to(at, 0);
    missing_.append(other.missing_.data() + first, std::min(count, other.missing_.size() - first));
  }
}

void Column::append(const Column& other, Rows rows) {
  const std::size_t at = size();
  Word* out = words_.extend(rows.size());
  if (holds_words()) {
    const Word* from = other.words_.data();
    for (const std::uint32_t row : rows) *out++ = from[row];
  } else {
    std::size_t end = chars_.size();
    for (const std::uint32_t row : rows)
      *out++ = static_cast<Word>(end += other.string(row).size());
    char* chars = chars_.extend(end - chars_.size());
    for (const std::uint32_t row : rows) chars = base::copy_loosely(other.string(row), chars);
  }
  if (!other.may_have_missing()) return;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    if (other.is_missing(rows[i])) mark_missing(at + i);
  }
}

void Column::assign(const Column& other, Rows rows) {
  reset(other.layout_);
  append(other, rows);
}

void Column::insert(std::size_t at, const Column& other, std::size_t row) {
  if (at == size()) return push_from(other, row);
  if (holds_words()) {
    words_.insert(at, &other.words_[row], 1);
  } else {
    const std::string_view added = other.string(row);
    const auto empty_end = static_cast<Word>(start(at));
    chars_.insert(start(at), added.data(), added.size());
    words_.insert(at, &empty_end, 1);
    shift_ends(at, static_cast<Word>(added.size()));
  }
  const std::uint8_t present = 0;
  if (at < missing_.size()) missing_.insert(at, &present, 1);
  if (other.is_missing(row)) mark_missing(at);
}

void Column::erase(std::size_t first, std::size_t count) {
  if (!holds_words()) {
    const std::size_t length = strings(first, count).size();
    chars_.erase(start(first), length);
    shift_ends(first + count, -static_cast<Word>(length));
  }
  words_.erase(first, count);
  if (first < missing_.size()) missing_.erase(first, std::min(count, missing_.size() - first));
}

void Column::erase(Rows rows) {
  Word removed = 0;
  for (std::size_t at = 0; !holds_words() && at < rows.size(); ++at) {
    // The ends from this row on are still the old ones, but the one before it may not be.
    const std::size_t next = at + 1 < rows.size() ? rows[at + 1] : size();
    const Word end = words_[rows[at]];
    const bool follows_gap = at > 0 && rows[at - 1] + 1 == rows[at];
    removed += end - static_cast<Word>(start(rows[at])) - (follows_gap ? 0 : removed);
    if (words_[next - 1] > end)
      std::memmove(&chars_[static_cast<std::size_t>(end - removed)],
                   &chars_[static_cast<std::size_t>(end)],
                   static_cast<std::size_t>(words_[next - 1] - end));
    for (std::size_t row = rows[at] + 1; row < next; ++row) words_[row] -= removed;
  }
  chars_.truncate(chars_.size() - static_cast<std::size_t>(removed));
  erase_rows(words_, rows);
  erase_rows(missing_, rows);
}

void Column::reset(Layout layout) {
  layout_ = layout;
  words_.clear();
  chars_.clear();
  missing_.clear();
}

bool Column::same(std::size_t row, const Column& other, std::size_t other_row) const {
  if (is_missing(row) != other.is_missing(other_row)) return false;
  return holds_words() ? word(row) == other.word(other_row)
                       : string(row) == other.string(other_row);
}

bool Column::operator==(const Column& other) const {
  if (layout_ != other.layout_ || size() != other.size()) return false;
  for (std::size_t row = 0; row < size(); ++row) {
    if (!same(row, other, row)) return false;
  }
  return true;
}

}  // namespace reliquary::value
