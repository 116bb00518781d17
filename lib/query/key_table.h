#pragma once

#include "value/column.h"

namespace reliquary::query {

using Hashes = base::Buffer<std::uint64_t>;

/// Sets `hashes` to those of the rows of `keys`, with a filler for each column.
void hash_keys(const value::ColumnRefs& keys, std::span<const value::Filler> fillers,
               std::size_t rows, Hashes& hashes);

/// Numbers distinct keys from 0, in the order that they are first added. A key is one row of some
/// columns, perhaps of none. Missing values equal each other here.
class KeyTable {
 public:
  static constexpr std::uint32_t kAbsent = UINT32_MAX;

  /// One filler for each column of a key.
  explicit KeyTable(std::vector<value::Filler> fillers);

  /// Sets `numbers` to the number of each row's key, adding those that are new.
  void add(const value::ColumnRefs& keys, std::size_t rows, value::Selection& numbers) {
    look_up(keys, rows, numbers, true);
  }
  /// The same, but with kAbsent for those that are new.
  void find(const value::ColumnRefs& keys, std::size_t rows, value::Selection& numbers) {
    look_up(keys, rows, numbers, false);
  }

  std::size_t size() const { return size_; }
  std::size_t bytes() const { return cells_.size() * sizeof(Cell) + value::bytes_of(keys_); }
  /// The most that it takes while a batch is added.
  std::size_t peak_bytes() const {
    return bytes() + (2 * (size_ + 8 * value::kBatchRows) > cells_.size()
                          ? 2 * cells_.size() * sizeof(Cell)
                          : 0);
  }
  /// The keys, by number.
  const value::Columns& keys() const { return keys_; }

 private:
  struct Cell {
    std::uint32_t hash;
    std::uint32_t number;
  };

  void look_up(const value::ColumnRefs& keys, std::size_t rows, value::Selection& numbers,
               bool adds);
  bool take_shortcuts(const value::Column& keys, std::uint32_t* numbers) const;
  void note_shortcuts(const value::Column& keys, const std::uint32_t* numbers);
  void guess(std::uint32_t* numbers) const;
  void check_guesses(const value::Column& given, std::size_t column, std::uint32_t* numbers) const;
  std::uint32_t probe(const value::ColumnRefs& keys, std::size_t row, bool adds);
  bool equal(const value::ColumnRefs& keys, std::size_t row, std::uint32_t number) const;
  void grow();

  std::vector<value::Filler> fillers_;
  value::Columns keys_;
  std::size_t size_ = 0;
  base::Buffer<Cell> cells_;  ///< A power of two of them, at most half in use.
  Hashes hashes_;
  /// While the keys are single words that lie close together: the number of each from the least.
  value::Selection shortcuts_;
  value::Word least_ = 0;
  bool has_shortcuts_ = true;
};

}  // namespace reliquary::query
