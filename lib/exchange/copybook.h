#pragma once

#include "base/place.h"
#include "exchange/dialect.h"
#include "value/type.h"

namespace reliquary::exchange {

/// An elementary item of a COBOL record, or one occurrence of it.
struct CobolItem {
  enum class Usage : std::uint8_t { text, display, packed, binary, real };

  std::string name;
  base::Place place;
  std::size_t offset = 0;
  std::size_t size = 0;
  Usage usage = Usage::text;
  int digits = 0;
  int scale = 0;
  bool is_signed = false;
  bool has_leading_sign = false;
  bool has_separate_sign = false;
  bool is_native = false;  ///< Whether it is COMP-1, COMP-2 or COMP-5.
  bool is_blank_when_zero = false;

  /// The narrowest that holds all its values.
  value::Type type() const;
};

/// The layout of a record. It lists no FILLER, and of items that share their bytes only one.
struct Copybook {
  std::vector<CobolItem> items;
  std::size_t length = 0;
  std::vector<Guess> guesses;

  /// Throws at the place of what it cannot take.
  static Copybook read(const CobolDialect& dialect);
};

}  // namespace reliquary::exchange
