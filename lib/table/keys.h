#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "base/bytes.h"
#include "table/ids.h"

// Every key that the table layer puts in the store.

namespace reliquary::table::keys {

inline constexpr std::string_view kHead = "h";
inline constexpr std::string_view kAfterLog = "m";
inline constexpr std::string_view kAfterPages = "q";

inline void append_number(std::string& key, std::uint64_t number, std::size_t width) {
  while (width-- > 0) key += static_cast<char>(number >> (8 * width));
}

/// Part 0 of a record is its header.
inline std::string log(TxnNumber txn, std::size_t part) {
  std::string key = "l";
  append_number(key, txn.value, 8);
  append_number(key, part, 4);
  return key;
}

inline std::string page(PageId id) {
  std::string key = "p";
  append_number(key, id.value, 8);
  return key;
}

}  // namespace reliquary::table::keys
