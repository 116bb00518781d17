#include "machine/wire/representation.h"

#include <array>

#include "base/bytes.h"

namespace reliquary::machine::wire {
namespace {

const std::string& to_ebcdic() {
  static const std::string kTable =
      base::from_hex(
          "00010203372d2e2f1605250b0c0d0e0f101112133c3d322618193f271c1d1e1f"
          "405a7f7b5b6c507d4d5d5c4e6b604b61f0f1f2f3f4f5f6f7f8f97a5e4c7e6e6f"
          "7cc1c2c3c4c5c6c7c8c9d1d2d3d4d5d6d7d8d9e2e3e4e5e6e7e8e9ade0bd5f6d"
          "79818283848586878889919293949596979899a2a3a4a5a6a7a8a9c04fd0a107"
          "dcdddedf2415061728292a2b2c090a1b30311a333435360838393a3b04143ee1"
          "4142434445464748495152535455565758596263646566676869707172737475"
          "767778808a8b8c8d8e8f909a9b9c9d9e9fa0aaabac4aaeafb0b1b2b3b4b5b6b7"
          "b8b9babbbc6abebfcacbcccdcecfdadb20212223eaebecedeeeffafbfcfdfeff")
          .value();
  return kTable;
}

const std::string& from_ebcdic() {
  static const std::string kTable = [] {
    std::string table(256, '\0');
    for (std::size_t code = 0; code < table.size(); ++code)
      table[static_cast<std::uint8_t>(to_ebcdic()[code])] = static_cast<char>(code);
    return table;
  }();
  return kTable;
}

void append_translated(std::string& out, std::string_view text, const std::string& table) {
  for (const char byte : text) out += table[static_cast<std::uint8_t>(byte)];
}

/// How far up an integer the byte at `at` goes, in bits.
std::size_t shift_of(const Representation& host, std::size_t at, std::size_t width) {
  if (width == 1) return 0;
  const std::size_t half = host.is_high_half_first ? width / 2 - 1 - at / 2 : at / 2;
  return 16 * half + 8 * (host.is_high_byte_first ? 1 - at % 2 : at % 2);
}

}  // namespace

std::int64_t Representation::integer(std::string_view bytes) const {
  std::uint64_t bits = 0;
  for (std::size_t at = 0; at < bytes.size(); ++at)
    bits |= std::uint64_t{static_cast<std::uint8_t>(bytes[at])}
            << shift_of(*this, at, bytes.size());
  const std::size_t spare = 64 - 8 * bytes.size();
  return static_cast<std::int64_t>(bits << spare) >> spare;
}

void Representation::append_integer(std::string& out, std::int64_t number,
                                    std::size_t width) const {
  for (std::size_t at = 0; at < width; ++at)
    out += static_cast<char>(number >> shift_of(*this, at, width));
}

std::string Representation::from_host(std::string_view text) const {
  if (!is_ebcdic) return std::string{text};
  std::string ours;
  append_translated(ours, text, from_ebcdic());
  return ours;
}

void Representation::append_text(std::string& out, std::string_view text) const {
  if (is_ebcdic) return append_translated(out, text, to_ebcdic());
  out += text;
}

}  // namespace reliquary::machine::wire
