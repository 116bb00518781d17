#pragma once

#include "table/packed.h"

namespace reliquary::table {

inline constexpr std::size_t kMaxBlockRows = 2048;

/// Appends `count` rows of `column`, at most kMaxBlockRows, in whichever encoding suits them.
void encode_chunk(base::Bytes& out, const value::Column& column, std::size_t first,
                  std::size_t count);

using value::Bounds;

/// One column of an encoded block, read where it lies: any row as cheaply as any other.
/// base::kSlack bytes after it must be readable. Throws `damaged` if it is malformed.
class Chunk {
 public:
  Chunk(std::string_view bytes, std::size_t rows);

  value::Layout layout() const {
    return encoding_ == Encoding::words ? value::Layout::words : value::Layout::strings;
  }
  /// Only for words.
  Bounds bounds() const { return {words_.least(), words_.greatest()}; }
  value::Word word(std::size_t row) const { return words_[row]; }
  /// Only for strings: below, at or above zero, as a row is before, at or after `other`.
  int compare(std::size_t row, std::string_view other) const;
  /// Only for strings that ascend: the first row that is not before `other`.
  std::size_t lower_bound(std::string_view other) const;

  /// Starts to bring a row into the cache.
  void prefetch(std::size_t row) const;

  /// These append to `out`, which must be empty or of the same layout.
  void read(value::Column& out) const;
  void read(value::Rows rows, value::Column& out) const;
  /// The same for rows of many chunks, of which all but the last are full, counted as one.
  static void gather(std::span<const Chunk> chunks, value::Rows rows, value::Column& out);

 private:
  enum class Encoding : std::uint8_t { words, strings, dictionary };

  void prepare(value::Column& out) const;
  /// What is between the prefix and the suffix.
  std::string_view middle(std::size_t row) const;
  std::string_view checked_middle(value::Word start, value::Word end) const;
  /// `locate` gives the chunk and the middle of each.
  template <class Locate>
  static void push_strings(std::size_t count, Locate locate, value::Column& out);

  PackedWords words_;  ///< The values, or each row's place in the dictionary.
  Encoding encoding_;
  bool has_gaps_ = false;
  std::size_t rows_;
  std::size_t strings_ = 0;
  std::string_view prefix_;
  std::string_view suffix_;
  PackedWords ends_;
  std::string_view middles_;
  PackedWords missing_;

  friend void encode_chunk(base::Bytes&, const value::Column&, std::size_t, std::size_t);
};

}  // namespace reliquary::table
