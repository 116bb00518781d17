#pragma once

#include <optional>

#include "base/file.h"
#include "table/block.h"

namespace reliquary::table {

/// Rows that do not fit in memory, in a scratch file. They are kept as runs: each is read back in
/// the order that it was written, and runs may be written and read by turns.
class Spill {
 public:
  /// A copy reads the same rows again.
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

/// How many rows to take at a time, if `rows` of them take `bytes`.
std::size_t rows_in_piece(std::size_t rows, std::size_t bytes);

}  // namespace reliquary::table
