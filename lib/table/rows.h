#pragma once

#include <span>

#include "table/catalog.h"
#include "table/tree_cursor.h"

// A table's rows, in its tree. Ids are always given in ascending order. A row that ought to be
// there and is not, or the reverse, throws `damaged`.

namespace reliquary::table {

using RowIds = std::span<const value::Word>;

/// The leading `ids` that belong within the fences.
RowIds within(RowIds ids, const Fences& fences);
/// Where each of `ids` is among a leaf's.
void find_rows(RowIds leaf_ids, RowIds ids, value::Selection& rows);

/// Fetches rows by id from a tree as it was when the reader was made.
class RowReader {
 public:
  RowReader(const store::Reader& reader, Tree rows) : cursor_{reader, std::move(rows)} {}

  /// Appends the rows' `columns` to the same places of `out`. An id may be repeated.
  void read(RowIds ids, const ColumnList& columns, std::span<value::Column* const> out);
  Block read_whole(RowIds ids, const Table& table);

 private:
  TreeCursor cursor_;
  value::Column leaf_ids_;
  value::Selection rows_;
};

/// Calls `visit` with all the rows in order, a batch at a time. Only `columns` are filled in.
void scan_rows(const store::Reader& reader, const Tree& rows, const Table& table,
               const ColumnList& columns, const std::function<void(const Block&)>& visit);

/// The `count` lowest ids that no row has.
value::Column free_ids(const store::Reader& reader, const Tree& rows, std::size_t count);

void insert_rows(PageWriter& pages, Tree& tree, const Block& rows);
void erase_rows(PageWriter& pages, Tree& tree, RowIds ids);
/// Gives the rows' `columns` the `values` in the same places.
void update_rows(PageWriter& pages, Tree& tree, RowIds ids, const ColumnList& columns,
                 const value::Columns& values);

}  // namespace reliquary::table
