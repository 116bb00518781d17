#pragma once

#include "exchange/record_reader.h"
#include "exchange/splitter.h"

namespace reliquary::exchange {

/// Where the table in a delimited file starts.
struct TableStart {
  enum class Header : std::uint8_t { present, absent, unclear };

  char delimiter = ',';
  std::size_t offset = 0;  ///< Of the header, or else the first row. What is before it is a title.
  Header header = Header::present;
  std::size_t width = 0;
  bool is_plain_title = true;   ///< Whether each line of any title has just one field.
  std::size_t known_names = 0;  ///< The header's fields that were expected.
};

/// Tries each of `delimiters` on the first lines of a file. Of two that do as well, the earlier is
/// chosen.
TableStart find_table_start(std::string_view sample, bool is_whole, std::string_view delimiters,
                            const Dialect& dialect, const Expected& expected);

}  // namespace reliquary::exchange
