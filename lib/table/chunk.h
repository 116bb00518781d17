#pragma once

#include <optional>
#include <string_view>

#include "table/packed.h"
#include "value/column.h"

namespace reliquary::table {

inline constexpr std::size_t kMaxBlockRows = 2048;

/// Appends `count` rows of `column`, at most kMaxBlockRows, in whichever encoding suits them.
void encode_chunk(base::Bytes& out, const value::Column& column, std::size_t first,
                  std::size_t count);

/// Words that none of a chunk's lies outside.
struct Bounds {
  value::Word least;
  value::Word greatest;
};

/// One column of an encoded block, read where it lies. Throws `damaged` if it is malformed.
class Chunk {
 public:
  Chunk(std::string_view bytes, std::size_t rows);

  value::Layout layout() const;
  /// Only for words.
  Bounds bounds() const { return {words_.least(), words_.greatest()}; }

  /// These append to `out`, which must be empty or of the same layout.
  void read(value::Column& out) const;
  void read(value::Rows rows, value::Column& out) const;

 private:
  enum class Encoding : std::uint8_t { words, strings, dictionary };

  void prepare(value::Column& out) const;
  template <class Rows>
  void read_strings(const Rows& rows, value::Column& out) const;

  std::size_t rows_;
  Encoding encoding_;
  std::optional<PackedWords> missing_;
  PackedWords words_;  ///< The values, or each row's place in the dictionary.
  std::size_t strings_ = 0;
  std::string_view prefix_;
  PackedWords lengths_;
  std::string_view chars_;

  friend void encode_chunk(base::Bytes&, const value::Column&, std::size_t, std::size_t);
};

}  // namespace reliquary::table
