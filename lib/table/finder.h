#pragma once

#include <memory>
#include <optional>

#include "table/tree_cursor.h"

namespace reliquary::table {

/// Finds single rows of a tree, in any order, and steps to their neighbours. It keeps the pages
/// that it has checked, so it gets quicker with use; and it lasts only as long as the store's
/// values do.
class Finder {
 public:
  /// It keeps about `memory` at most.
  Finder(const store::Reader& reader, Tree tree, std::size_t memory);
  Finder(Finder&&) noexcept;
  ~Finder();

  // Each of these moves, and says whether it is at a row. It can also be just before the first, or
  // just after the last.
  /// To the first row that is not before `position`.
  bool seek_from(const Position& position);
  bool step(bool forward);
  /// In a table: to the row with this id.
  bool seek(value::Word id);
  /// In an index: to the first row that has just this key, whose id it returns.
  std::optional<value::Word> find(std::string_view key);

  /// The number of rows before the one that it is at, or after the last, of all.
  std::uint64_t rank() const;
  value::Word id();
  /// In an index. It lasts until the next call.
  std::string_view key();
  /// Starts to bring the row into the cache, as far as its columns have been read before.
  void prefetch();
  /// Appends a column of the row.
  void read(std::size_t column, value::Column& out);
  /// Appends the ids of up to `most` rows from this one on, all of one leaf, and in an index their
  /// keys. It moves to the last of them.
  void read_entries(std::size_t most, value::Column& ids, value::Column& keys);
  /// In a table: appends `columns` of these rows, which had best be near their neighbours, to the
  /// same places of `out`. Throws `damaged` if one is not there.
  void read_rows(std::span<const value::Word> ids, std::span<const std::size_t> columns,
                 value::Columns& out);

 private:
  struct Kept;
  void descend(const Position& position);
  Kept& child(Kept& branch, std::size_t place);
  std::unique_ptr<Kept> load(std::shared_ptr<const Node> changed, PageId page, std::uint64_t rows,
                             int height);
  bool change_leaf(bool forward);
  const Chunk& chunk(std::size_t column);
  void read(std::size_t column, value::Rows rows, value::Column& out);
  value::Word id_at(std::size_t row);
  std::size_t row_for(value::Word id);

  const store::Reader& reader_;
  Tree tree_;
  std::size_t memory_;
  std::size_t kept_bytes_ = 0;
  std::unique_ptr<Kept> root_;
  Kept* leaf_ = nullptr;
  std::ptrdiff_t row_ = 0;
  value::Column key_;
  value::Selection selected_;
};

}  // namespace reliquary::table
