#pragma once

#include <string>
#include <vector>

#include "table/block_sorter.h"
#include "table/catalog.h"
#include "table/tree_cursor.h"

// An index is a tree of entries: a row's key, and its id. Entries are held as a Block whose one
// column is the keys.

namespace reliquary::table {

/// The keys from `low` up to, but not including, `high`.
struct KeyRange {
  std::string low;
  std::string high;

  /// All the keys that start with the values encoded in `prefix`.
  static KeyRange starting_with(std::string_view prefix);
};

/// Reads an index as it was when the reader was made. Nearby ranges are the quickest.
class IndexReader {
 public:
  IndexReader(const store::Reader& reader, Tree index) : cursor_{reader, std::move(index)} {}

  /// Appends the ids of the first `most` entries in the range, in the order of their keys.
  void find(const KeyRange& range, value::Column& ids, std::size_t most = SIZE_MAX);
  /// It takes no longer for a wide range than for a narrow one.
  std::uint64_t count(const KeyRange& range);
  bool contains(const Position& entry);

 private:
  /// Moves to the leaf that `position` belongs in, and returns the first entry not before it.
  std::size_t seek(const Position& position);
  void load();

  TreeCursor cursor_;
  Block leaf_;
};

/// The columns that an index's keys are made from.
ColumnList columns_read_by(const Table& table, const Index& index);
/// The entries for `rows`, in the same order. Only `columns_read_by` need be filled in.
Block entries_for(const Table& table, const Index& index, const Block& rows);
/// For an index by bytes: the same keys, but without any places.
value::Column keys_of(const Table& table, const Index& index, const value::Columns& rows);
/// Appends such a key, for a value and its spelling.
void append_spelt_key(base::Bytes& key, const value::Form& form, const value::Column& values,
                      std::size_t row, std::string_view bytes);
/// Whether another row with the same key as this one would break the index's rule.
bool can_clash(const Table& table, const Index& index, const Block& rows, std::size_t row);

/// Entries that are to be added to an index or removed from it. They are sorted and applied in one
/// pass, since entries in the order of their rows would hit the leaves at random.
class IndexWork {
 public:
  void add(const Block& entries) { sorter_.add(entries); }
  void remove(Block entries);

  std::size_t bytes() const { return sorter_.bytes(); }
  void spill() { sorter_.spill(); }

  /// Only once. If `wants_suspects`, returns the added entries whose key may have been there
  /// already.
  Block apply(PageWriter& pages, Tree& tree, bool wants_suspects);

 private:
  BlockSorter sorter_;  ///< A removal has its id negated.
};

}  // namespace reliquary::table
