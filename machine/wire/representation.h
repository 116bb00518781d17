#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace reliquary::machine::wire {

/// How a host writes integers and characters. The default is the IDM's own way.
struct Representation {
  bool is_high_byte_first = true;
  bool is_high_half_first = true;  ///< Of an integer of more than two bytes.
  bool is_ebcdic = false;

  bool operator==(const Representation&) const = default;

  /// One of 1, 2, 4 or 8 bytes, with a sign.
  std::int64_t integer(std::string_view bytes) const;
  void append_integer(std::string& out, std::int64_t number, std::size_t width) const;

  /// By the tables of section 3.12, which lose no byte.
  std::string from_host(std::string_view text) const;
  void append_text(std::string& out, std::string_view text) const;
};

}  // namespace reliquary::machine::wire
