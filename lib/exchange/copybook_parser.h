#pragma once

#include "base/source.h"
#include "exchange/copybook.h"

namespace reliquary::exchange {

/// A data description entry, with those below it.
struct CobolEntry {
  int level = 0;
  CobolItem item;  ///< With no name, it is FILLER. Its offset is that of its first occurrence.
  bool has_picture = false;
  std::size_t occurrences = 0;  ///< None without OCCURS.
  std::string redefines;
  bool is_synchronized = false;
  std::vector<CobolEntry> children;
};

/// Gives an item, whose usage is set, its digits and sign, and its size as DISPLAY; or makes it
/// text.
void apply_picture(std::string_view picture, const base::Place& place, CobolItem& item);

/// The entries of a copybook in fixed or free form, as the children of the result. Sizes are set
/// only for text and DISPLAY numbers, and offsets not at all.
CobolEntry parse_copybook(base::Source& source);

}  // namespace reliquary::exchange
