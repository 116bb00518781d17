#pragma once

#include <cstdint>
#include <vector>

#include "value/column.h"

namespace reliquary::query {

/// Numbers distinct keys from 0, in the order that they are first added. A key is one row of some
/// columns, perhaps of none. Missing values equal each other here.
class KeyTable {
 public:
  static constexpr std::uint32_t kAbsent = UINT32_MAX;

  /// One filler for each column of a key.
  explicit KeyTable(std::vector<value::Filler> fillers);

  /// Sets `numbers` to the number of each row's key, adding those that are new.
  void add(const value::ColumnRefs& keys, std::size_t rows, value::Selection& numbers);
  /// The same, but with kAbsent for those that are new.
  void find(const value::ColumnRefs& keys, std::size_t rows, value::Selection& numbers);

  std::size_t size() const { return size_; }
  /// The keys, by number.
  const value::Columns& keys() const { return keys_; }

 private:
  struct Cell {
    std::uint32_t hash;
    std::uint32_t number;
  };

  template <bool kAdds>
  void look_up(const value::ColumnRefs& keys, std::size_t rows, value::Selection& numbers);
  template <bool kAdds, class Equal>
  void probe(const value::ColumnRefs& keys, value::Selection& numbers, Equal equal);
  void hash(const value::ColumnRefs& keys, std::size_t rows);
  bool equal(const value::ColumnRefs& keys, std::size_t row, std::uint32_t number) const;
  void make_room(std::size_t more);

  std::vector<value::Filler> fillers_;
  value::Columns keys_;
  std::size_t size_ = 0;
  base::Buffer<Cell> cells_;  ///< A power of two of them, at most half in use.
  base::Buffer<std::uint64_t> hashes_;
};

}  // namespace reliquary::query
