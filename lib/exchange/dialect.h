#pragma once

#include <optional>
#include <string>
#include <vector>

#include "exchange/format.h"

namespace reliquary::exchange {

enum class DateOrder : std::uint8_t { dmy, mdy, ymd };

/// What a copybook leaves unsaid about its records.
struct CobolDialect {
  /// In `mixed`, only COMP-1, COMP-2 and COMP-5 have the low byte first.
  enum class ByteOrder : std::uint8_t { big, little, mixed };

  base::Path copybook;
  std::vector<std::string> redefines;  ///< The items to use in place of those that they redefine.
  std::optional<ByteOrder> byte_order;
  bool has_byte_binaries = false;  ///< Whether a COMP of one or two digits takes one byte.
  std::optional<std::size_t> record_length;
  std::optional<bool> has_lines;
  std::optional<bool> has_letter_signs;  ///< For writing ASCII: `{A-I}J-R`, rather than `p-y`.
};

/// How a file is written. On reading, what is not set is worked out from the file.
struct Dialect {
  std::optional<Format> format;
  std::optional<char> delimiter;
  std::string encoding;
  std::optional<bool> has_header;
  std::optional<char> decimal_mark;
  std::vector<std::string> missing;  ///< Unquoted, these stand for a missing value.
  std::optional<CobolDialect> cobol;
  // These two are only for tables that keep records.
  bool is_eloquence = false;
  bool is_entries = false;  ///< Whether the file is just those records, end to end.
  // Only for reading.
  std::optional<std::size_t> skipped_lines;
  std::vector<std::string> names;  ///< For the fields, in place of any header's.
  std::optional<DateOrder> date_order;
  std::optional<int> first_year;  ///< Of the hundred that a year of two digits is among.
};

/// One thing that was settled about a file, and the option that would settle it otherwise.
struct Guess {
  std::string what;
  std::string value;
  std::string option;
  bool is_doubtful = false;
};

}  // namespace reliquary::exchange
