#include "cmd/idm/embedding.h"

#include "base/names.h"
#include "idl/spelling.h"
#include "machine/stored_tree.h"

namespace reliquary::idm {
namespace {

using base::Error;
using base::Fault;
using machine::Literal;

constexpr std::string_view kPreamble = R"(/* Made by idlc. Change its source, and not this. */
#include <reliquary/idm.h>
#include <stdio.h>
#include <stdlib.h>
#define IDM_KIND(x) _Generic(&(x), char**: IDM_POINTER, const char**: IDM_POINTER, \
  char* const*: IDM_POINTER, const char* const*: IDM_POINTER, default: _Generic((x), \
  char*: IDM_ARRAY, const char*: IDM_ARRAY, float: IDM_FLOAT, double: IDM_FLOAT, \
  char: (char)-1 < 0 ? IDM_SIGNED : IDM_UNSIGNED, \
  signed char: IDM_SIGNED, short: IDM_SIGNED, int: IDM_SIGNED, long: IDM_SIGNED, \
  long long: IDM_SIGNED, unsigned char: IDM_UNSIGNED, unsigned short: IDM_UNSIGNED, \
  unsigned: IDM_UNSIGNED, unsigned long: IDM_UNSIGNED, unsigned long long: IDM_UNSIGNED))
#define IDM_VARIABLE(x) {#x, IDM_KIND(x), &(x), sizeof(x)},
#define IDM_LIST(...) (const struct idm_variable[]){__VA_ARGS__ {0, 0, 0, 0}}
#define IDM_LOOP(result, idl, in, out) \
  for (struct idm_result* result __attribute__((cleanup(idm_release))) = 0; \
       idm_step(&result, idl, in, out) || (idm_last()->status && (IDM_FAILED(), 0));)
#define IDM_FAILED() (fprintf(stderr, "%s:%d: %s\n", __FILE__, __LINE__, idm_message()), exit(1))
)";

bool is_name_character(char it) {
  return std::isalnum(static_cast<unsigned char>(it)) != 0 || it == '_';
}

std::string_view first_word(std::string_view text) {
  return text.substr(0, static_cast<std::size_t>(std::ranges::find_if_not(text, is_name_character) -
                                                 text.begin()));
}

bool starts_declaration(std::string_view word) {
  static const std::set<std::string_view> kWords{"char",   "const",  "double",  "extern",
                                                 "float",  "int",    "long",    "short",
                                                 "signed", "static", "unsigned"};
  return kWords.contains(word) || word.ends_with("_t");
}

std::string c_string(std::string_view text) {
  std::string quoted = "\"";
  for (const char byte : text) {
    if (byte == '"' || byte == '\\' || byte == '?') quoted += '\\';
    quoted += byte == '\n' ? "\\n"
                           : (byte >= ' ' && byte <= '~'
                                  ? std::string{byte}
                                  : fmt::format("\\{:03o}", static_cast<unsigned char>(byte)));
  }
  return quoted + '"';
}

std::string spelling_of(const machine::Range& range) {
  std::string text = fmt::format("range of {} is {}", idl::spell_name(range.variable.text),
                                 idl::spell_name(range.relation.text));
  if (!range.relation.owner.empty()) text += ':' + idl::spell_name(range.relation.owner);
  if (range.index) text += fmt::format(" with dindex = {}", *range.index);
  if (range.order) text += fmt::format("{} dorder = {}", range.index ? "," : " with", *range.order);
  return text + "; ";
}

/// What lies between two places in some lines. The second may be none, for their end.
std::string text_between(const std::vector<std::shared_ptr<const base::SourceLine>>& lines,
                         const base::Place& from, const base::Place& to) {
  std::string text;
  for (std::size_t at = from.line->number - lines.front()->number; at < lines.size(); ++at) {
    const bool is_last = to && lines[at]->number == to.line->number;
    const std::string_view line =
        std::string_view{lines[at]->text}.substr(0, is_last ? to.offset : std::string::npos);
    (text += line.substr(text.empty() ? from.offset : 0)) += '\n';
    if (is_last) break;
  }
  return std::string{base::trim(text)};
}

std::optional<machine::StoredStep> step_of(const machine::Command& command) {
  return std::visit(
      []<class Form>(const Form& it) -> std::optional<machine::StoredStep> {
        if constexpr (std::is_same_v<Form, machine::Retrieve>) {
          if (it.into) return std::nullopt;
        }
        if constexpr (std::is_constructible_v<machine::StoredStep, Form>) return it;
        return std::nullopt;
      },
      command.form);
}

std::set<std::string> inputs_of(const machine::Command& command) {
  std::set<std::string> names;
  const auto note = [&](const Literal& it) {
    if (it.kind == Literal::Kind::placeholder) names.insert(it.text);
  };
  const machine::TreeVisitor visitor{.on_node = [&](machine::Node& node) {
    if (const auto* literal = std::get_if<Literal>(&node.form)) note(*literal);
  }};
  std::visit(
      [&]<class Form>(Form it) {
        if constexpr (std::is_same_v<Form, machine::Execute>) {
          for (const auto& argument : it.arguments) note(argument.value);
        } else if constexpr (std::is_constructible_v<machine::StoredStep, Form>) {
          std::vector<machine::StoredStep> steps{std::move(it)};
          visitor.walk(steps);
        } else if constexpr (requires { it.query; }) {
          visitor.walk(it.query);
        }
      },
      command.form);
  return names;
}

}  // namespace

Embedding::Embedding(base::Source& source) : file_{source.name()} {
  for (Line line = source.next_line(); line && !errors_.is_full(); line = source.next_line())
    attempt([&] { base::at_place({line}, [&] { take(line); }); });
  attempt([&] { end_run(false); });
  for (const base::Place& place : open_loops_)
    errors_.add(Error{Fault::syntax, "this block has no $ line to end it"}.at(place));
  errors_.raise("nothing was written");
}

void Embedding::attempt(const std::function<void()>& work) {
  try {
    work();
  } catch (const Error& error) {
    errors_.add(error);
  }
}

void Embedding::take(const Line& line) {
  const std::size_t dollar = line->text.find_first_not_of(" \t");
  const bool is_ours = dollar != std::string::npos && line->text[dollar] == '$';
  std::string rest = line->text;
  if (is_ours) rest[dollar] = ' ';
  const std::string_view words = base::trim(rest);
  const base::Place place{line, dollar};
  const std::string_view word = first_word(words);
  const std::string_view bare =
      base::trim(words.substr(0, words.ends_with("*/") ? words.find("/*") : words.find("//")));
  const bool opens = bare == "{" || bare == "begin";
  const bool closes = bare == "}" || bare == "end";
  if ((is_ours && !opens && !closes && word != "program" && !starts_declaration(word)) ||
      (words.empty() && !run_.empty()))
    return run_.push_back(
        std::make_shared<base::SourceLine>(base::SourceLine{file_, line->number, rest}));
  if (is_ours && opens) open_loops_.push_back(place);
  attempt([&] { base::at_place(place, [&] { end_run(is_ours && opens); }); });
  if (is_ours && (opens || closes)) {
    if (closes && open_loops_.empty())
      throw Error{Fault::syntax, "no $ line has begun a block"}.at(place);
    if (closes) open_loops_.pop_back();
    rest = opens ? "{" : "}";
  } else if (is_ours && word == "program") {
    const std::string_view name =
        base::trim(words.substr(word.size(), words.find(';') - word.size()));
    if (name.empty() || first_word(name) != name)
      throw Error{Fault::syntax, "program needs a name, alone on its line"}.at(place);
    programs_.push_back({std::string{name}, place});
    rest.clear();
  } else if (is_ours) {
    declare(words);
  }
  pieces_.push_back({line->number, rest + '\n'});
}

/// A name is declared if it is the last before a comma, a bracket, an initializer or the end.
void Embedding::declare(std::string_view declaration) {
  static const base::Lexicon kC{
      .symbols = {",", ";", "=", "*", "[", "]", "(", ")", "{", "}", "+", "-",
                  "/", "%", "&", "|", "~", "!", "<", ">", "?", ":", ".", "^"},
      .string_quotes = "\"'",
      .comment_rest = "//",
      .closes_comments = true};
  base::Source source{file_, declaration};
  base::Scanner in{source, kC};
  int depth = 0;
  bool is_initializer = false;
  while (!in.at_end()) {
    const base::Token token = in.take();
    if (token.is("(") || token.is("[") || token.is("{")) ++depth;
    if (token.is(")") || token.is("]") || token.is("}")) --depth;
    if (depth != 0) continue;
    if (token.is("=") || token.is(",") || token.is(";")) is_initializer = token.is("=");
    if (token.is_name() && !is_initializer && !in.peek().is_name() && !in.peek().is("*"))
      declarations_.host_variables[token.text] = {Literal::Kind::placeholder, token.text};
  }
}

void Embedding::end_run(bool opens_loop) {
  const std::vector<Line> lines = std::exchange(run_, {});
  Piece piece{lines.empty() ? 0 : lines.front()->number};
  std::string text;
  for (const Line& line : lines) text += line->text + '\n';
  base::Source source{file_, text};
  source.count_from(std::max<std::size_t>(piece.line, 1));
  idl::Parser parser{source, declarations_};
  for (auto command = parser.next(); command;) {
    std::string ranges;
    for (const machine::Range& range : declarations_.ranges) ranges += spelling_of(range);
    auto next = parser.next();
    const std::string idl =
        ranges + text_between(lines, command->place, next ? next->place : base::Place{});
    add(piece, std::move(*command), idl);
    command = std::move(next);
  }
  if (opens_loop && (piece.statements.empty() || piece.statements.back().outputs.empty()))
    throw Error{Fault::syntax, "only a retrieve can have a block"};
  if (opens_loop) piece.statements.back().is_loop = true;
  if (!piece.statements.empty()) pieces_.push_back(std::move(piece));
}

void Embedding::add(Piece& piece, machine::Command command, std::string idl) {
  Statement statement{{}, std::move(idl), inputs_of(command)};
  if (const auto* retrieve = std::get_if<machine::Retrieve>(&command.form);
      retrieve != nullptr && !retrieve->into) {
    for (const machine::Target& target : retrieve->query.targets) {
      if (!target.name || !declarations_.host_variables.contains(target.name->text))
        throw Error{Fault::not_found,
                    "each target must be named for a variable that a $ line has declared"}
            .at(target.name ? target.name->place : target.value.place);
      statement.outputs.push_back(target.name->text);
    }
  }
  // A name or a path that a variable gives leaves no mark on the tree.
  for (std::size_t at = statement.idl.find('$'); at != std::string::npos && !step_of(command);
       at = statement.idl.find('$', at + 1)) {
    const std::string name{first_word(std::string_view{statement.idl}.substr(at + 1))};
    if (declarations_.host_variables.contains(name)) statement.inputs.insert(name);
  }
  const auto* protect = std::get_if<machine::Protect>(&command.form);
  if (!programs_.empty() && (step_of(command) || (protect != nullptr && protect->rights.front() ==
                                                                            table::Right::execute)))
    statement.program = programs_.back();
  statement.command = std::move(command);
  piece.statements.push_back(std::move(statement));
}

void Embedding::store(machine::Executor& executor) {
  std::set<std::string> made;
  for (const machine::Name& program : programs_) {
    if (!made.insert(program.text).second) continue;
    idl::Declarations names{.parameters = {{"name", program.text}}};
    base::Source old{file_,
                     "range of r is relation:system destroy (r.name) where r.name = $name and "
                     "r.type = 'P' and r.owner = userid"};
    executor.execute(idl::Parser{old, names}.next().value());
    executor.execute({machine::Define{program, {}, true}, program.place});
  }
  for (Piece& piece : pieces_) {
    for (Statement& it : piece.statements) {
      if (!it.program) continue;
      const auto step = step_of(it.command);
      const machine::Done done = executor.execute(
          step ? machine::Command{machine::Define{*it.program, {*step}, true}, it.command.place}
               : it.command);
      std::vector<std::string> arguments;
      for (const std::string& name : it.inputs)
        arguments.push_back(fmt::format("{0} = ${0}", name));
      it.idl = step ? fmt::format("execute program {} ({})", done.count, fmt::join(arguments, ", "))
                    : "";
    }
  }
}

std::string Embedding::code_of(const Statement& statement, std::size_t line) const {
  const auto list = [](const auto& names) {
    std::string text;
    for (const std::string& name : names) text += fmt::format("IDM_VARIABLE({})", name);
    return fmt::format("IDM_LIST({})", text);
  };
  return fmt::format("#line {0} {1}\nIDM_LOOP(idm_result_{0}, {2}, {3}, {4}){5}\n", line,
                     c_string(file_), c_string(statement.idl), list(statement.inputs),
                     list(statement.outputs), statement.is_loop ? "" : " { break; }");
}

std::string Embedding::translation() const {
  std::string c{kPreamble};
  std::size_t expected = 0;
  for (const Piece& piece : pieces_) {
    if (piece.statements.empty()) {
      if (piece.line != expected) c += fmt::format("#line {} {}\n", piece.line, c_string(file_));
      c += piece.c;
      expected = piece.line + 1;
      continue;
    }
    for (const Statement& it : piece.statements)
      c += it.idl.empty() ? "" : code_of(it, it.command.place.line->number);
    expected = 0;
  }
  return c;
}

}  // namespace reliquary::idm
