#pragma once

#include "exchange/dialect.h"
#include "table/catalog.h"

namespace reliquary::exchange {

inline constexpr std::string_view kSchemaFile = "reliquary-schema.json";

/// What a directory of exported tables says of itself: see dbexport(1).
struct SchemaFile {
  struct Entry {
    table::Table table;
    std::string file;
    std::uint64_t rows = 0;
  };

  Dialect dialect;
  std::vector<Entry> tables;
  bool is_for_spreadsheet = false;

  /// Throws if it is malformed, or of an export that was not finished or has altered text.
  static SchemaFile read(const base::Path& directory);
  void write(const base::Path& directory, mode_t mode) const;
  /// Writes one that `read` refuses.
  static void mark_unfinished(const base::Path& directory, mode_t mode);
};

}  // namespace reliquary::exchange
