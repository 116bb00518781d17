#pragma once

#include <cstdint>
#include <deque>
#include <string>
#include <string_view>
#include <vector>

#include "base/error.h"
#include "base/names.h"
#include "base/source.h"

namespace reliquary::base {

/// What sets one language's tokens apart. All have names, numbers and comments.
struct Lexicon {
  std::string_view name_extras;           ///< What a name may hold after its first letter.
  std::vector<std::string_view> symbols;  ///< Longer ones before their prefixes.
  std::string_view string_quotes;         ///< In a string, `\` keeps the next character in it.
  char name_quote = '\0';                 ///< Holds any name; written twice, it stands for itself.
  std::string_view comment_start = "/*";
  std::string_view comment_end = "*/";
  std::string_view comment_line;  ///< What makes a comment of a line that starts with it.
  std::string_view comment_rest;  ///< The same for the rest of any line.
  bool doubles_quotes = false;    ///< Whether strings are as quoted names are, with no `\`.
  bool closes_comments = false;   ///< Whether the end of its line ends any comment.
  /// The length of any token of the language's own that starts at an offset of a line, or else 0.
  std::size_t (*special_length)(std::string_view line, std::size_t offset) = nullptr;
};

struct Token {
  enum class Kind : std::uint8_t { end, word, quoted_name, number, string, symbol, special };

  Kind kind = Kind::end;
  std::string text;  ///< Without its quotes. A string keeps its backslashes.
  Place place;

  /// Whether this is the symbol `spelling`, or that word in any case.
  bool is(std::string_view spelling) const {
    return text.size() == spelling.size() && (kind == Kind::word || kind == Kind::symbol) &&
           equal_ignoring_case(text, spelling);
  }
  bool is_name() const { return kind == Kind::word || kind == Kind::quoted_name; }
};

/// The scanner that every language's parser uses. It reads no token until it is asked about it.
class Scanner {
 public:
  /// Both must outlive the scanner.
  Scanner(Source& source, const Lexicon& lexicon) : source_{source}, lexicon_{lexicon} {}

  /// The token `ahead` after the next. The reference lasts until that token is taken.
  const Token& peek(std::size_t ahead = 0) {
    if (ahead > 0 || ahead_.empty()) scan_past(ahead);
    return ahead == 0 ? ahead_.front() : ahead_[ahead];
  }
  Token take();
  bool at_end() { return peek().kind == Token::Kind::end; }

  /// Takes the next token if it is `spelling`.
  bool accept(std::string_view spelling);
  Token expect(std::string_view spelling);
  /// `what` says, for the error, what the name was to be: "a relation's name".
  Token expect_name(std::string_view what);
  /// The error for a next token that is not `what`.
  Error expected(std::string_view what);

  /// Takes the characters up to a blank, a comment or one of `stops`, as a string: for such things
  /// as paths. No token may have been peeked.
  Token take_run(std::string_view stops);
  /// Forgets the rest of the line, to go on after an error at a prompt.
  void skip_line();

 private:
  std::string_view rest() const;
  Place here() const;
  bool next_line();
  bool skip_space();
  void scan_past(std::size_t ahead);
  Token scan();
  Token cut(Token::Kind kind, std::size_t length);
  std::size_t word_length() const;
  std::size_t number_length() const;
  Token scan_string();
  Token scan_doubled(Token::Kind kind);

  Source& source_;
  const Lexicon& lexicon_;
  std::shared_ptr<const SourceLine> line_;
  std::size_t offset_ = 0;
  Place after_last_token_;
  std::deque<Token> ahead_;
};

}  // namespace reliquary::base
