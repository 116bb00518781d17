#include "image/schema_text.h"

#include <algorithm>
#include <array>
#include <utility>

#include "base/utf8.h"
#include "base/whole_number.h"

namespace reliquary::image {
namespace {

using base::Error;
using base::Fault;

constexpr std::size_t kTextColumns = 72;
constexpr std::size_t kSequenceDigits = 8;

struct Switch {
  std::string_view name;
  bool Controls::*member;
  bool value;
};

constexpr std::array<Switch, 9> kSwitches{{{"LIST", &Controls::lists, true},
                                           {"NOLIST", &Controls::lists, false},
                                           {"ROOT", &Controls::makes_root, true},
                                           {"NOROOT", &Controls::makes_root, false},
                                           {"TABLE", &Controls::makes_table, true},
                                           {"NOTABLE", &Controls::makes_table, false},
                                           {"JUMBO", &Controls::is_jumbo, true},
                                           {"NOJUMBO", &Controls::is_jumbo, false},
                                           {"ODDPALLOWED", &Controls::allows_odd_packed, true}}};

struct Figure {
  std::string_view name;
  std::int64_t Controls::*member;
  std::int64_t least;
  std::int64_t most;
};

constexpr std::array<Figure, 3> kFigures{{{"ERRORS", &Controls::errors, 0, 999},
                                          {"LINES", &Controls::lines, 4, INT16_MAX},
                                          {"BLOCKMAX", &Controls::block_max, 128, 2560}}};

std::string_view without_sequence_number(std::string_view line) {
  const std::string_view text = base::first_characters(line, kTextColumns);
  const std::string_view tail = value::significant(line.substr(text.size()), ' ');
  const bool is_numbered =
      tail.size() == kSequenceDigits && std::ranges::all_of(tail, base::is_digit);
  return value::significant(is_numbered ? text : line, ' ');
}

}  // namespace

std::int64_t take_number(base::Scanner& in, std::string_view what, std::int64_t least,
                         std::int64_t most) {
  if (in.peek().kind != base::Token::Kind::number) throw in.expected(what);
  const base::Token token = in.take();
  const auto number = base::parse_whole_number<std::int64_t>(token.text);
  if (number && *number >= least && *number <= most) return *number;
  throw Error{Fault::limit,           "{} must be from {} to {}, not {}", what, least, most,
              base::quote(token.text)}
      .at(token.place);
}

SchemaText::SchemaText(base::Source& file, base::ErrorList& errors)
    : file_{file}, errors_{errors}, source_{file.name(), [this] { return next_line(); }} {}

std::string SchemaText::next_line() {
  std::shared_ptr<const base::SourceLine> line;
  try {
    line = file_.next_line();
  } catch (const Error& error) {
    failure_ = error;
  }
  if (!line) return {};
  const std::string text{without_sequence_number(line->text)};
  if (command_.empty() && (is_in_comment_ || !base::trim(text).starts_with('$'))) {
    const std::size_t opening = text.rfind("<<");
    const std::size_t closing = text.rfind(">>");
    // No position, plus one, is before all others.
    if (opening != closing) is_in_comment_ = opening + 1 > closing + 1;
    if (controls_.lists) listed_.push_back({line->number, text});
    return text + '\n';
  }
  command_ += command_.empty() ? text : text.substr(text.starts_with('$') ? 1 : 0);
  if (command_.ends_with('&')) {
    command_.back() = ' ';
  } else {
    obey({line->file, line->number, std::exchange(command_, {})});
  }
  return "\n";
}

void SchemaText::obey(const base::SourceLine& line) {
  static const base::Lexicon lexicon{.symbols = {"$", ",", "="},
                                     .string_quotes = "\"",
                                     .comment_start = "<<",
                                     .comment_end = ">>"};
  base::Source source{line.file, line.text};
  source.count_from(line.number);
  base::Scanner in{source, lexicon};
  try {
    in.expect("$");
    const bool is_page = in.peek().is("PAGE");
    if (in.accept("CONTROL")) {
      do control(in);
      while (in.accept(","));
    } else if (in.accept("PAGE") || in.accept("TITLE")) {
      if (!is_page || !in.at_end()) title_.clear();
      for (; in.peek().kind == base::Token::Kind::string; in.accept(",")) title_ += in.take().text;
      if (controls_.lists && (is_page || listed_.empty()))
        listed_.push_back({line.number, title_, true});
    } else {
      throw in.expected("CONTROL, PAGE or TITLE");
    }
    if (!in.at_end()) throw in.expected("the end of the command");
  } catch (const Error& error) {
    errors_.add(error);
  }
}

void SchemaText::control(base::Scanner& in) {
  for (const auto& [name, member, value] : kSwitches) {
    if (!in.accept(name)) continue;
    controls_.*member = value;
    return;
  }
  for (const auto& [name, member, least, most] : kFigures) {
    if (!in.accept(name)) continue;
    in.expect("=");
    controls_.*member = take_number(in, name, least, most);
    return;
  }
  base::Names names = base::names_of(kSwitches);
  std::ranges::copy(base::names_of(kFigures), std::back_inserter(names));
  const base::Token option = in.expect_name("an option");
  throw Error{Fault::syntax, "$CONTROL has no option {}{}", base::quote(option.text),
              base::suggest(names, option.text)}
      .at(option.place);
}

void SchemaText::hide(const base::Token& token) {
  if (listed_.empty() || listed_.back().number != token.place.line->number) return;
  listed_.back().text.replace(token.place.offset, token.text.size(), token.text.size(), '*');
}

std::string SchemaText::listing() const {
  std::string out;
  std::string title;
  int page = 0;
  std::int64_t room = 0;
  for (const auto& [number, text, starts_page] : listed_) {
    if (starts_page) {
      title = text;
      room = 0;
      continue;
    }
    if (room == 0) {
      ++page;
      out +=
          value::significant(fmt::format("{}PAGE {}   {}", page > 1 ? "\f" : "", page, title), ' ');
      out += "\n\n";
      room = controls_.lines - 2;
    }
    out += value::significant(fmt::format("{:5}  {}", number, text), ' ');
    out += '\n';
    --room;
  }
  return out;
}

}  // namespace reliquary::image
