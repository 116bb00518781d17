#pragma once

#include "backup/manifest.h"
#include "table/database.h"

namespace reliquary::prime {

/// Full dumps, one after another, and a position among them. The first is the file that the tape is
/// named for, such as `week.tar.zst`; the next is `week.2.tar.zst`.
class Tape {
 public:
  /// What an entry is for. One that `dump` wrote has no label, and counts as a save.
  struct Label {
    std::string schema;
    std::string construct;  ///< As in "AREA YARD"; or empty for a save.
    std::string id;         ///< What tells one unloading from another.

    static Label of(const backup::Manifest& manifest);
  };

  explicit Tape(base::Path file) : file_{std::move(file)} {}

  base::Path path() const;
  std::size_t sequence() const { return position_ + 1; }
  /// Nothing at the end of the tape.
  std::optional<backup::Manifest> header() const;
  void advance() { ++position_; }
  /// Goes to the entry with this id. False, without moving, if there is none.
  bool seek(std::string_view id);

  /// Writes an entry, reads it back, and goes past it. Only a save can take the place of what is
  /// there, and only of a save of the same database.
  void write(const table::Database& database, const table::Snapshot& snapshot, const Label& label);

 private:
  base::Path file_;
  std::size_t position_ = 0;
};

}  // namespace reliquary::prime
