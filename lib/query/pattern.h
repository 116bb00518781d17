#pragma once

#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace reliquary::query {

/// A pattern for text. `*` is any characters, `?` is any one, and `[a-ex]` is one of those listed.
/// A backslash takes the meaning from any of `*?[]\"'`, `\x{0d}` is the ASCII character of that
/// code, and any other backslash stands for itself.
class Pattern {
 public:
  /// Throws `syntax` if a `[` is not closed, or holds nothing or a range that runs backwards.
  explicit Pattern(std::string_view text);

  /// `text` with its escapes undone, for where it is not a pattern.
  static std::string unescape(std::string_view text);

  /// Whether it has no special character, and so matches only its prefix.
  bool is_plain() const { return steps_.empty(); }
  /// What every match starts with.
  const std::string& prefix() const { return prefix_; }
  /// It takes at most the pattern's length times the text's.
  bool matches(std::string_view text) const;

 private:
  /// Something special, and then some plain text.
  struct Step {
    bool is_star = false;
    std::vector<std::pair<char32_t, char32_t>> ranges;  ///< None for any character.
    std::string literal;

    bool take_one(std::string_view& text) const;
  };

  std::string prefix_;
  std::vector<Step> steps_;
};

}  // namespace reliquary::query
