#pragma once

#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "base/buffer.h"
#include "value/type.h"

namespace reliquary::value {

using Word = std::int64_t;

/// Positions of rows in a column.
using Selection = base::Buffer<std::uint32_t>;
using Rows = std::span<const std::uint32_t>;

/// Makes `selection` the positions 0 to `count` - 1.
void select_all(Selection& selection, std::size_t count);

/// The number of rows that readers and operators aim to pass on at a time.
inline constexpr std::size_t kBatchRows = 2048;

/// Words that none of some others lies outside.
struct Bounds {
  Word least;
  Word greatest;
};

/// Of the words, which must not be none, less a line that starts at `start` and rises by `step`.
Bounds bounds_of(std::span<const Word> words, std::uint64_t start = 0, std::uint64_t step = 0);

/// Values of one layout, which it owns. A missing value reads as zero or as the empty string.
/// A column is never given its own values to add.
class Column {
 public:
  Column() = default;
  explicit Column(Layout layout) : layout_{layout} {}

  Layout layout() const { return layout_; }
  bool holds_words() const { return layout_ == Layout::words; }
  std::size_t size() const { return words_.size(); }
  bool empty() const { return words_.empty(); }
  /// The memory that the values take.
  std::size_t bytes() const { return words_.size() * sizeof(Word) + chars_.size(); }

  /// False promises that none is missing.
  bool may_have_missing() const { return !missing_.empty(); }
  bool is_missing(std::size_t row) const { return row < missing_.size() && missing_[row] != 0; }
  Word word(std::size_t row) const { return words_[row]; }
  std::span<const Word> words() const { return {words_.data(), words_.size()}; }
  /// Valid until the column changes. base::kSlack bytes after it can be read, unless it is empty.
  std::string_view string(std::size_t row) const { return strings(row, 1); }
  /// `count` strings from `first` on, run together.
  std::string_view strings(std::size_t first, std::size_t count) const {
    return {chars_.data() + start(first), start(first + count) - start(first)};
  }

  void push(Word word) { words_.push_back(word); }
  void push(std::string_view string) {
    chars_ += string;
    end_string();
  }
  void push_missing();
  void push_from(const Column& other, std::size_t row);
  void reserve(std::size_t rows) { words_.reserve(rows); }
  /// Adds `count` words for the caller to fill: for strings, where each ends in `open_string`.
  Word* extend(std::size_t count) { return words_.extend(count); }
  /// To build a string in place: append to this, then call `end_string`.
  base::Bytes& open_string() { return chars_; }
  void end_string() { words_.push_back(static_cast<Word>(chars_.size())); }
  /// Adds `count` strings that lie run together in `chars`, each ending at its `ends`.
  void push_strings(std::string_view chars, std::span<const Word> ends);

  void append(const Column& other, std::size_t first, std::size_t count);
  void append(const Column& other) { append(other, 0, other.size()); }
  void append(const Column& other, Rows rows);
  /// Makes this column the chosen `rows` of `other`.
  void assign(const Column& other, Rows rows);

  void insert(std::size_t at, const Column& other, std::size_t row);
  void erase(std::size_t first, std::size_t count);
  /// `rows` ascend.
  void erase(Rows rows);
  void set_word(std::size_t row, Word word) { words_[row] = word; }
  /// The row must hold zero or the empty string.
  void mark_missing(std::size_t row);
  /// Empties the column, keeping its memory.
  void reset(Layout layout);

  /// Whether two rows hold exactly the same, or are both missing.
  bool same(std::size_t row, const Column& other, std::size_t other_row) const;
  bool operator==(const Column& other) const;

 private:
  std::size_t start(std::size_t row) const {
    return row == 0 ? 0 : static_cast<std::size_t>(words_[row - 1]);
  }
  void shift_ends(std::size_t first, Word distance);

  Layout layout_ = Layout::words;
  base::Buffer<Word> words_;  ///< The words, or where each string ends in `chars_`.
  base::Bytes chars_;
  base::Buffer<std::uint8_t> missing_;  ///< No longer than the last missing value needs.
};

using Columns = std::vector<Column>;
/// Equally long columns that belong to someone else.
using ColumnRefs = std::vector<const Column*>;

ColumnRefs refs_to(const Columns& columns);
std::size_t bytes_of(const Columns& columns);
Columns pick(const Columns& columns, Rows rows);

}  // namespace reliquary::value
