#pragma once

#include "base/error.h"
#include "base/recoder.h"
#include "exchange/copybook.h"
#include "value/decimal.h"

namespace reliquary::exchange {

/// Reads and writes the bytes of COBOL items. Both throw `bad_value`.
class CobolCodec {
 public:
  /// Throws `usage` if the dialect leaves open something that `book` needs.
  CobolCodec(const Dialect& dialect, const Copybook& book);

  /// Appends an item's value as UTF-8 text. False if it is a number that was never given one.
  bool decode(const CobolItem& item, std::string_view bytes, base::Bytes& out);
  /// These fill an item's bytes. `item` is text for the first, and a number for the second.
  void encode(const CobolItem& item, std::string_view text, char* bytes);
  void encode(const CobolItem& item, const value::Decimal& number, char* bytes) const;

  char blank() const { return is_ebcdic_ ? '\x40' : ' '; }
  /// The bytes that can end a line; the first is the one to write.
  std::string_view line_ends() const { return is_ebcdic_ ? "\x25\x15" : "\n"; }
  bool is_little_endian(const CobolItem& item) const;

 private:
  value::Decimal decode_display(const CobolItem& item, std::string_view bytes) const;
  value::Decimal decode_binary(const CobolItem& item, std::string_view bytes) const;
  void encode_display(const CobolItem& item, std::string_view digits, bool is_negative,
                      char* bytes) const;
  void store_bits(const CobolItem& item, std::uint64_t bits, char* bytes) const;
  base::Error is_not(std::string_view bytes, std::string_view wanted) const;

  std::string encoding_;
  bool is_ebcdic_;
  bool has_letter_signs_;
  CobolDialect::ByteOrder byte_order_;
  base::Recoder decoder_;
  base::Recoder encoder_;
};

}  // namespace reliquary::exchange
