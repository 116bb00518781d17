#pragma once

#include "base/conveyor.h"
#include "table/packed_rows.h"
#include "table/spill.h"
#include "value/sort.h"

namespace reliquary::table {

/// Sorts any number of rows by their first columns. Equal ones keep their order.
class BlockSorter {
 public:
  /// One key for each of those columns; which column it points to is of no account.
  explicit BlockSorter(std::vector<value::SortColumn> keys = {{}}) : keys_{std::move(keys)} {}

  void add(const value::Column& ids, const value::ColumnRefs& columns);
  void add(const Block& rows) { add(rows.ids, value::refs_to(rows.columns)); }
  /// The memory that sorting what is held would take.
  std::size_t bytes() const;
  /// Sorts what is held, and moves it to disk.
  void spill();

  /// The next rows in order, which last until the next call; null at the end. Nothing more may be
  /// added once this has been called.
  Block* next();

 private:
  struct Piece {
    value::Rows order;
    Block rows;
  };

  /// A run on disk, and its rows that have been read but not passed on.
  struct Source {
    Spill::Run run;
    Block rows;
    std::size_t first = 0;
  };

  value::Selection order_of(const value::Columns& columns) const;
  /// Whether a row of `a` goes before one of `b`. Earlier sources win ties.
  bool precedes(const Source& a, std::size_t a_row, const Source& b, std::size_t b_row) const;
  Block* next_held();
  Block* next_merged();

  std::vector<value::SortColumn> keys_;
  value::Columns held_keys_;
  PackedRows held_rest_;  ///< The ids, and the other columns.
  std::size_t width_ = 0;
  value::Selection order_;
  std::size_t taken_ = 0;
  std::optional<base::Conveyor<Piece>> pieces_;
  Spill spill_;
  std::vector<Source> sources_;
  Block merged_;
};

}  // namespace reliquary::table
