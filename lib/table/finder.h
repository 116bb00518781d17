#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "table/tree_cursor.h"

namespace reliquary::table {

/// Finds single rows of a tree, in any order. It keeps the pages that it has checked, so it gets
/// quicker with use; and it lasts only as long as the store's values do.
class Finder {
 public:
  /// It keeps about `memory` at most.
  Finder(const store::Reader& reader, Tree tree, std::size_t memory);
  Finder(Finder&&) noexcept;
  ~Finder();

  /// In an index: the id of the first row that has just this key.
  std::optional<value::Word> find(std::string_view key);

  /// In a table: moves to a row, and says whether there is one.
  bool seek(value::Word id);
  /// Appends a column of that row.
  void read(std::size_t column, value::Column& out);

 private:
  struct Kept;

  /// `upper` is set to the leaf's upper fence, if it has one.
  Kept& leaf_for(const Position& position, std::optional<Position>& upper);
  std::unique_ptr<Kept> load(std::shared_ptr<const Node> changed, PageId page, std::uint64_t rows,
                             int height);
  const Chunk& chunk(Kept& leaf, std::size_t column);

  const store::Reader& reader_;
  Tree tree_;
  std::size_t memory_;
  std::size_t kept_bytes_ = 0;
  std::unique_ptr<Kept> root_;
  Kept* leaf_ = nullptr;
  std::uint32_t row_ = 0;
};

}  // namespace reliquary::table
