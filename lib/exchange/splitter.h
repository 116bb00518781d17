#pragma once

#include <optional>
#include <vector>

#include "base/buffer.h"

namespace reliquary::exchange {

/// A field as it lies in the text, without its quotes.
struct Span {
  std::size_t start;
  std::size_t end;
  bool quoted = false;

  std::size_t place() const { return start - (quoted ? 1 : 0); }
  bool is_empty() const { return !quoted && start == end; }
  std::string_view in(std::string_view text) const { return {text.data() + start, end - start}; }
};

/// Finds the fields of CSV, with any delimiter, and of TSV.
struct Splitter {
  enum class Problem : std::uint8_t { none, text_after_quote, open_quote, too_many_fields };

  struct Split {
    std::size_t end = 0;  ///< The record's line end, or the end of the file.
    Problem problem = Problem::none;
    std::size_t place = 0;  ///< Of the problem.
  };

  char delimiter = ',';
  bool is_tsv = false;  ///< Whether it has backslash escapes, in place of quotes.

  /// Splits the record at `at`. Nothing if more text must be read to tell, which `is_whole` denies.
  std::optional<Split> split(std::string_view text, std::size_t at, bool is_whole,
                             std::vector<Span>& spans) const;
  /// The character that starts an escape in such a field, if it can have any.
  std::optional<char> escape_in(const Span& span) const {
    return is_tsv ? std::optional{'\\'} : (span.quoted ? std::optional{'"'} : std::nullopt);
  }
  /// Appends what a field stands for.
  void unescape(std::string_view text, const Span& span, base::Bytes& out) const;
  /// The same, and without the blanks around it unless it is quoted.
  std::string label(std::string_view text, const Span& span) const;
};

}  // namespace reliquary::exchange
