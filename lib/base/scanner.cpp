#include "base/scanner.h"

#include <algorithm>

#include "base/names.h"
#include "base/utf8.h"

namespace reliquary::base {
namespace {

using Kind = Token::Kind;

/// Besides the usual: DOS's end-of-file mark, a no-break space, and a stray byte-order mark.
bool is_space(char32_t c) {
  return c == ' ' || c == '\t' || c == '\f' || c == '\v' || c == 0x1A || c == 0xA0 || c == 0xFEFF;
}

/// Beyond ASCII everything is a letter, but for Latin-1's signs and general punctuation.
bool starts_word(char32_t c) {
  if (c < 0x80) return is_letter(static_cast<char>(c)) || c == '_';
  return c >= 0xC0 && (c < 0x2000 || c > 0x303F) && c != 0xFEFF;
}

std::size_t skip_digits(std::string_view text, std::size_t at) {
  while (at < text.size() && is_digit(text[at])) ++at;
  return at;
}

bool digit_at(std::string_view text, std::size_t at) {
  return at < text.size() && is_digit(text[at]);
}

bool starts_comment(std::string_view text, bool is_line, const Lexicon& lexicon) {
  return (!lexicon.comment_rest.empty() && text.starts_with(lexicon.comment_rest)) ||
         (is_line && !lexicon.comment_line.empty() && trim(text).starts_with(lexicon.comment_line));
}

}  // namespace

void Scanner::scan_past(std::size_t ahead) {
  while (ahead_.size() <= ahead) {
    ahead_.push_back(scan());
    if (ahead_.back().kind != Kind::end) after_last_token_ = here();
  }
}

Token Scanner::take() {
  peek();
  Token token = std::move(ahead_.front());
  ahead_.pop_front();
  return token;
}

bool Scanner::accept(std::string_view spelling) {
  if (!peek().is(spelling)) return false;
  ahead_.pop_front();
  return true;
}

Token Scanner::expect(std::string_view spelling) {
  if (!peek().is(spelling)) throw expected(quote(spelling));
  return take();
}

Token Scanner::expect_name(std::string_view what) {
  if (!peek().is_name()) throw expected(what);
  return take();
}

Error Scanner::expected(std::string_view what) {
  const Token& token = peek();
  std::string found = quote(token.text);
  if (token.kind == Kind::end) found = "the end of the input";
  if (token.kind == Kind::string) found = "the string " + found;
  return Error{Fault::syntax, "expected {}, found {}", what, found}.at(token.place);
}

Token Scanner::take_run(std::string_view stops) {
  if (!skip_space()) return {Kind::end, {}, after_last_token_};
  const std::string_view text = rest().substr(0, rest().find(lexicon_.comment_start));
  return cut(Kind::string,
             std::min({text.find_first_of(stops), text.find_first_of(" \t"), text.size()}));
}

void Scanner::skip_line() {
  ahead_.clear();
  offset_ += rest().size();
}

std::string_view Scanner::rest() const {
  return line_ ? std::string_view{line_->text}.substr(offset_) : std::string_view{};
}

Place Scanner::here() const { return {line_, offset_}; }

bool Scanner::next_line() {
  line_.reset();
  offset_ = 0;
  line_ = source_.next_line();
  return line_ != nullptr;
}

bool Scanner::skip_space() {
  for (;;) {
    std::string_view text = rest();
    if (text.empty() || starts_comment(text, offset_ == 0, lexicon_)) {
      if (!next_line()) return false;
    } else if (text.starts_with(lexicon_.comment_start)) {
      if (lexicon_.closes_comments &&
          text.find(lexicon_.comment_end, lexicon_.comment_start.size()) ==
              std::string_view::npos) {
        offset_ += text.size();
        continue;
      }
      const Place start = here();
      offset_ += lexicon_.comment_start.size();
      while (rest().find(lexicon_.comment_end) == std::string_view::npos) {
        if (!next_line()) throw Error{Fault::syntax, "this comment is never closed"}.at(start);
      }
      offset_ += rest().find(lexicon_.comment_end) + lexicon_.comment_end.size();
    } else if (is_space(take_character(text))) {
      offset_ = line_->text.size() - text.size();
    } else {
      return true;
    }
  }
}

Token Scanner::cut(Kind kind, std::size_t length) {
  Token token{kind, std::string{rest().substr(0, length)}, here()};
  offset_ += length;
  return token;
}

Token Scanner::scan() {
  if (!skip_space()) return {Kind::end, {}, after_last_token_};
  const std::string_view text = rest();
  const char first = text.front();
  if (const std::size_t length =
          lexicon_.special_length != nullptr ? lexicon_.special_length(line_->text, offset_) : 0)
    return cut(Kind::special, length);
  if (is_digit(first) || (first == '.' && digit_at(text, 1))) {
    return cut(Kind::number, number_length());
  }
  if (lexicon_.string_quotes.find(first) != std::string_view::npos)
    return lexicon_.doubles_quotes ? scan_doubled(Kind::string) : scan_string();
  if (first != '\0' && first == lexicon_.name_quote) return scan_doubled(Kind::quoted_name);
  for (const std::string_view symbol : lexicon_.symbols) {
    if (symbol.front() == first && text.starts_with(symbol))
      return cut(Kind::symbol, symbol.size());
  }
  std::string_view after = text;
  const char32_t character = take_character(after);
  if (starts_word(character)) return cut(Kind::word, word_length());
  const Token stray = cut(Kind::symbol, text.size() - after.size());
  const bool curly = character >= 0x2018 && character <= 0x201F;
  throw Error{Fault::syntax, "unexpected character {}{}", quote(stray.text),
              curly ? "; use straight quotes" : ""}
      .at(stray.place);
}

std::size_t Scanner::word_length() const {
  const std::string_view text = rest();
  std::size_t length = 0;
  for (std::string_view after = text; !after.empty(); length = text.size() - after.size()) {
    const char byte = after.front();
    if (!starts_word(take_character(after)) && !is_digit(byte) &&
        lexicon_.name_extras.find(byte) == std::string_view::npos) {
      break;
    }
  }
  return length;
}

std::size_t Scanner::number_length() const {
  const std::string_view text = rest();
  std::size_t end = skip_digits(text, 0);
  if (text.substr(end).starts_with('.') && digit_at(text, end + 1))
    end = skip_digits(text, end + 1);
  for (const std::string_view sign : {"e-", "e+", "E-", "E+"}) {
    if (text.substr(end).starts_with(sign) && digit_at(text, end + 2)) end += 2;
  }
  // Letters that follow belong to the token, for the parser to accept (0x1f, 1e6) or refuse (12ab).
  while (end < text.size() && (is_letter(text[end]) || is_digit(text[end]))) ++end;
  return end;
}

Token Scanner::scan_string() {
  Token token{Kind::string, {}, here()};
  const char closing = line_->text[offset_++];
  for (;;) {
    const std::string_view text = rest();
    std::size_t end = 0;
    while (end < text.size() && text[end] != closing) end += text[end] == '\\' ? 2U : 1U;
    token.text += text.substr(0, end);
    if (end < text.size()) {
      offset_ += end + 1;
      return token;
    }
    token.text += '\n';
    if (token.text.size() > Source::kLongestLine || !next_line()) {
      throw Error{Fault::syntax, "this string is never closed"}.at(token.place);
    }
  }
}

Token Scanner::scan_doubled(Kind kind) {
  Token token{kind, {}, here()};
  const char mark = rest().front();
  do {
    if (offset_ != token.place.offset) token.text += mark;
    ++offset_;
    const std::size_t end = rest().find(mark);
    if (end == std::string_view::npos) {
      throw Error{Fault::syntax, "this {} is never closed",
                  kind == Kind::string ? "string" : "name"}
          .at(token.place);
    }
    token.text += rest().substr(0, end);
    offset_ += end + 1;
  } while (rest().starts_with(mark));
  return token;
}

}  // namespace reliquary::base
