#include "query/pattern.h"

#include <algorithm>
#include <optional>

#include "base/bytes.h"
#include "base/error.h"
#include "base/utf8.h"

namespace reliquary::query {
namespace {

using base::Error;
using base::Fault;

/// If `text` starts with an escape, removes it and returns the character that it stands for.
std::optional<char> take_escape(std::string_view& text) {
  if (text.size() < 2 || text[0] != '\\') return std::nullopt;
  if (std::string_view{R"(*?[]\"')"}.find(text[1]) != std::string_view::npos) {
    return std::exchange(text, text.substr(2))[1];
  }
  if (text.size() < 6 || !text.starts_with("\\x{") || text[5] != '}' || text[3] > '7')
    return std::nullopt;
  const auto byte = base::from_hex(text.substr(3, 2));
  if (byte) text.remove_prefix(6);
  return byte ? std::optional{byte->front()} : std::nullopt;
}

char take_byte(std::string_view& text) { return std::exchange(text, text.substr(1)).front(); }

/// Takes what follows a `[`.
std::vector<std::pair<char32_t, char32_t>> take_ranges(std::string_view& text) {
  const auto take_member = [&] {
    if (text.empty())
      throw Error{Fault::syntax,
                  R"(a [ in the pattern is never closed; write \[ for the character)"};
    const auto escaped = take_escape(text);
    return escaped ? static_cast<char32_t>(*escaped) : base::take_character(text);
  };
  std::vector<std::pair<char32_t, char32_t>> ranges;
  while (!text.starts_with(']')) {
    auto& [low, high] = ranges.emplace_back();
    low = high = take_member();
    if (!text.starts_with('-') || text.starts_with("-]")) continue;
    text.remove_prefix(1);
    high = take_member();
    if (high < low) throw Error{Fault::syntax, "a range in the pattern runs backwards"};
  }
  text.remove_prefix(1);
  if (ranges.empty())
    throw Error{Fault::syntax, R"([] in a pattern matches nothing; write \[\] for the characters)"};
  return ranges;
}

}  // namespace

std::string Pattern::unescape(std::string_view text) {
  const std::size_t first = std::min(text.find('\\'), text.size());
  std::string plain{text.substr(0, first)};
  text.remove_prefix(first);
  while (!text.empty()) {
    const auto escaped = take_escape(text);
    plain += escaped ? *escaped : take_byte(text);
  }
  return plain;
}

Pattern::Pattern(std::string_view text) {
  while (!text.empty()) {
    const auto escaped = take_escape(text);
    const char next = escaped ? *escaped : take_byte(text);
    if (escaped || (next != '*' && next != '?' && next != '[')) {
      (steps_.empty() ? prefix_ : steps_.back().literal) += next;
    } else {
      steps_.push_back({next == '*'});
      if (next == '[') steps_.back().ranges = take_ranges(text);
    }
  }
  // Trailing blanks do not count in the text, so they do not here.
  std::string& last = steps_.empty() ? prefix_ : steps_.back().literal;
  last.erase(last.find_last_not_of(' ') + 1);
}

bool Pattern::Step::take_one(std::string_view& text) const {
  if (text.empty()) return false;
  const char32_t character = base::take_character(text);
  return ranges.empty() || std::ranges::any_of(ranges, [&](const auto& range) {
           return range.first <= character && character <= range.second;
         });
}

bool Pattern::matches(std::string_view text) const {
  if (!text.starts_with(prefix_)) return false;
  text.remove_prefix(prefix_.size());
  // After a failure, only the latest star need try again, one character further on.
  std::optional<std::size_t> star;
  std::string_view retry;
  for (std::size_t at = 0; at < steps_.size() || !text.empty();) {
    if (at < steps_.size() && steps_[at].is_star) {
      const std::string& literal = steps_[at].literal;
      if (at + 1 == steps_.size()) return text.ends_with(literal);
      const std::size_t found = text.find(literal);
      if (found == std::string_view::npos) return false;
      retry = text.substr(found);
      text = retry.substr(literal.size());
      star = at++;
    } else if (at < steps_.size() && steps_[at].take_one(text) &&
               text.starts_with(steps_[at].literal)) {
      text.remove_prefix(steps_[at++].literal.size());
    } else if (star && !retry.empty()) {
      base::take_character(retry);
      text = retry;
      at = *star;
    } else {
      return false;
    }
  }
  return true;
}

}  // namespace reliquary::query
