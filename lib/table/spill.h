#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "base/file.h"
#include "table/block.h"

namespace reliquary::table {

/// Rows that do not fit in memory, in a scratch file. They are kept as runs: each is read back in
/// the order that it was written, and runs may be written and read by turns.
class Spill {
 public:
  class Run {
   public:
    bool empty() const { return next_ == extents_.size(); }

   private:
    friend Spill;
    std::vector<std::pair<std::uint64_t, std::size_t>> extents_;
    std::size_t next_ = 0;
  };

  void write(Run& run, const Block& rows);
  /// The next rows of a run; none at its end.
  Block read(Run& run);

 private:
  std::optional<base::File> file_;
  std::uint64_t size_ = 0;
  base::Bytes bytes_;
};

/// Sorts rows by the strings in their first column. Equal ones keep their order.
class BlockSorter {
 public:
  void add(const Block& rows) { held_.append(rows); }
  /// The memory that sorting what is held would take.
  std::size_t bytes() const;
  /// Sorts what is held, and moves it to disk.
  void spill();

  /// The next rows in order; none at the end. Nothing more may be added once this has been called.
  Block next();

 private:
  struct Source {
    Spill::Run run;
    Block rows;
    std::size_t row = 0;
  };

  Block next_held();
  Block next_merged();

  Block held_;
  std::optional<value::Selection> order_;
  std::size_t taken_ = 0;
  Spill spill_;
  std::vector<Source> sources_;
  std::optional<std::vector<Source*>> heap_;
};

}  // namespace reliquary::table
