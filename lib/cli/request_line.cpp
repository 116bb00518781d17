#include "cli/request_line.h"

#include <algorithm>
#include <utility>

#include "base/error.h"
#include "exchange/row_writer.h"

namespace reliquary::cli {
namespace {

using base::Error;
using base::Fault;

constexpr std::string_view kBlanks = " \t\n\f";
constexpr auto kNowhere = std::string_view::npos;

bool is_blank(char c) { return kBlanks.find(c) != kNowhere; }

/// The position after the quotes that start at `first`, or nowhere if they are not closed.
std::size_t end_of_quotes(std::string_view text, std::size_t first) {
  const std::size_t closing = text.find(text[first], first + 1);
  return closing == kNowhere ? kNowhere : closing + 1;
}

/// Single quotes, as shells have them, count only where they start a word.
bool starts_quotes(std::string_view text, std::size_t at) {
  return text[at] == '"' || (text[at] == '\'' && (at == 0 || is_blank(text[at - 1])));
}

class LineReader {
 public:
  LineReader(std::string_view line, const Evaluate& evaluate) : line_{line}, evaluate_{evaluate} {}

  bool at_end() const { return at_ >= line_.size(); }

  /// Each word, or each list that stands for one.
  std::vector<Words> request() {
    std::vector<Words> slots;
    while (skip_blanks() && line_[at_] != ';') {
      if (!evaluate_ || line_[at_] != '(') {
        for (std::string& each : word("; \t\n\f")) slots.push_back({std::move(each)});
        continue;
      }
      Words& list = slots.emplace_back();
      for (++at_; skip_blanks() && line_[at_] != ')';)
        std::ranges::move(word(") \t\n\f"), std::back_inserter(list));
      if (at_end() || list.empty())
        throw Error{Fault::syntax, "a list in parentheses is empty, or is never closed"};
      ++at_;
    }
    ++at_;
    return slots;
  }

 private:
  bool skip_blanks() {
    at_ = std::min(line_.find_first_not_of(kBlanks, at_), line_.size());
    return !at_end();
  }

  /// One word; or, where an active string has blanks in its value, any number.
  Words word(std::string_view stops) {
    Words words(1);
    bool is_quoted = false;
    while (!at_end() && stops.find(line_[at_]) == kNowhere) {
      if (starts_quotes(line_, at_)) {
        const std::size_t end = end_of_quotes(line_, at_);
        if (end == kNowhere) throw Error{Fault::syntax, "a quote is never closed"};
        words.back() += line_.substr(at_ + 1, end - at_ - 2);
        if (line_[at_] == '"' && line_.substr(end).starts_with('"')) words.back() += '"';
        at_ = end;
        is_quoted = true;
      } else if (evaluate_ && line_[at_] == '[') {
        const std::size_t first = std::exchange(at_, end_of_brackets(line_, at_));
        for (const char c : evaluate_(std::string{line_.substr(first + 1, at_ - first - 2)})) {
          if (!is_blank(c)) words.back() += c;
          if (is_blank(c) && !words.back().empty()) words.emplace_back();
        }
      } else {
        words.back() += line_[at_++];
      }
    }
    if (!is_quoted && words.back().empty()) words.pop_back();
    return words;
  }

  std::string_view line_;
  const Evaluate& evaluate_;
  std::size_t at_ = 0;
};

}  // namespace

bool has_open_quote(std::string_view text) {
  for (std::size_t at = 0; at < text.size();) {
    at = starts_quotes(text, at) ? end_of_quotes(text, at) : at + 1;
    if (at == kNowhere) return true;
  }
  return false;
}

std::string with_plain_blanks(std::string_view text) {
  constexpr std::string_view kNoBreakSpace = "\u00A0";
  std::string plain;
  for (std::size_t at = 0; at < text.size();) {
    const bool is_space = text.substr(at).starts_with(kNoBreakSpace);
    std::size_t end = at + (is_space ? kNoBreakSpace.size() : 1);
    if (text[at] == '"' || (text[at] == '\'' && (plain.empty() || is_blank(plain.back()))))
      end = std::min(end_of_quotes(text, at), text.size());
    plain += is_space ? " " : text.substr(at, end - at);
    at = end;
  }
  return plain;
}

std::size_t end_of_brackets(std::string_view text, std::size_t first) {
  for (std::size_t at = first, depth = 0; at < text.size();) {
    if (text[at] == '[') ++depth;
    if (text[at] == ']' && --depth == 0) return at + 1;
    at = starts_quotes(text, at) ? end_of_quotes(text, at) : at + 1;
  }
  throw Error{Fault::syntax, "a bracket is never closed"};
}

void for_each_request(std::string_view line, const std::function<void(const Words&)>& run,
                      const Evaluate& evaluate) {
  if (has_open_quote(line)) throw Error{Fault::syntax, "a quote is never closed"};
  for (LineReader reader{line, evaluate}; !reader.at_end();) {
    const std::vector<Words> slots = reader.request();
    const std::size_t times =
        slots.empty() ? 0 : std::ranges::max_element(slots, {}, &Words::size)->size();
    for (std::size_t time = 0; time < times; ++time) {
      Words words;
      for (const Words& slot : slots) {
        if (slot.size() != 1 && slot.size() != times)
          throw Error{Fault::syntax, "the lists in parentheses are not of the same length"};
        words.push_back(slot[slot.size() == 1 ? 0 : time]);
      }
      run(words);
    }
  }
}

std::string line_of(const Words& words) {
  std::string line;
  for (const std::string& word : words) {
    const bool is_plain = !word.empty() && word.find_first_of(" \t\n\f;\"'()[]") == kNowhere;
    line += (line.empty() ? "" : " ") + (is_plain ? word : exchange::in_quotes(word));
  }
  return line;
}

}  // namespace reliquary::cli
