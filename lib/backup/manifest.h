#pragma once

#include <cstdint>
#include <string>

#include "base/toml_fields.h"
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
  table::Lineage lineage;  ///< The histories that lead to `last`.
  base::Time written;
  mode_t mode = 0600;       ///< Who could read the database: see store::file_mode.
  std::uint64_t bytes = 0;  ///< Of the frames that follow.

  /// The first and last of a log's transactions that were made with logging off, if any were.
  table::TxnNumber first_unlogged;
  table::TxnNumber last_unlogged;
  bool is_copy = false;  ///< Whether it is from a restored database, which may lag its original.
  std::string label;     ///< What whoever wrote it says that it is for, if anything.

  static Manifest of(Kind kind, const table::Head& head, table::TxnNumber after);
  table::LogSpan span() const { return {database, after, last.txn}; }

  /// The moment up to which it is known to lack no transaction.
  base::Time complete_until() const { return is_copy ? last.time : std::max(written, last.time); }

  std::string to_toml() const;
  /// Throws `damaged` if it fails its checksum, and `refused` if its format is unknown.
  static Manifest parse(std::string_view text, const std::string& archive);
};

// For TOML that only we write.

/// `body`, and a last line with its checksum.
std::string with_checksum(const std::string& body);
/// The body again, or nothing if the checksum fails.
std::optional<std::string_view> without_checksum(std::string_view text);
/// The value of the key `histories`: `id@first` for each, with blanks between.
std::string lineage_text(const table::Lineage& lineage);
table::Lineage parse_lineage(const base::TomlFields& fields);

}  // namespace reliquary::backup
