#pragma once

#include <cstdint>
#include <string>

#include "table/log.h"

namespace reliquary::backup {

/// What an archive holds. It comes first, so that an archive can be placed without being read.
struct Manifest {
  enum class Kind : std::uint8_t { full, log };

  Kind kind = Kind::full;
  base::UniqueId database{};
  /// A log holds the transactions after this one. For a full dump it is the same as `last`.
  table::TxnNumber after;
  table::Stamp last;
  std::vector<table::History> lineage;  ///< The histories that lead to `last`.
  base::Time written;
  mode_t mode = 0600;       ///< Who could read the database: see store::file_mode.
  std::uint64_t bytes = 0;  ///< Of the frames that follow.

  static Manifest of(Kind kind, const table::Head& head, table::TxnNumber after);
  table::LogSpan span() const { return {database, after, last.txn}; }

  std::string to_toml() const;
  /// Throws `damaged` if it fails its checksum, and `refused` if its format is unknown.
  static Manifest parse(std::string_view text, const std::string& archive);
};

}  // namespace reliquary::backup
