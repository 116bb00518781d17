#include "idl/parser.h"

#include <algorithm>
#include <array>
#include <charconv>

#include "base/names.h"

namespace reliquary::idl {
namespace {

using base::Error;
using base::Fault;
using base::Token;
using machine::Name;
using Form = decltype(machine::Command::form);

const base::Lexicon& lexicon() {
  static const base::Lexicon kIdl{"",
                                  {"!=", "<=", ">=", "\\g", "=", "<", ">", "(", ")", ",", ".", "+",
                                   "-", "*", "/", ":", ";", "$"},
                                  "\"'",
                                  '`'};
  return kIdl;
}

bool is_terminator(const Token& token) {
  return token.is(";") || token.is("go") || token.is("\\g");
}

/// One statement, from after its first word.
class Statement {
 public:
  Statement(base::Scanner& scanner, Declarations& declarations)
      : in_{scanner}, declarations_{declarations}, expressions_{scanner, declarations} {}

  std::optional<Form> range() {
    in_.expect("of");
    machine::Range range{name("a variable's name")};
    in_.expect("is");
    range.relation = name("a relation's name");
    if (in_.accept("with")) in_.expect("minlocks");  // Readers take no locks at all.
    std::erase_if(declarations_.ranges, [&](const machine::Range& old) {
      return old.variable.text == range.variable.text;
    });
    declarations_.ranges.push_back(std::move(range));
    return std::nullopt;
  }

  std::optional<Form> retrieve() {
    machine::Retrieve command{.unique = in_.accept("unique")};
    if (in_.accept("into")) command.into = name("a name for the new relation");
    command.query.targets = expressions_.target_list();
    command.order = order();
    command.query.where = where();
    if (command.order.empty()) command.order = order();
    command.query.variables = expressions_.take_variables();
    return command;
  }

  std::optional<Form> append() {
    accept_noise("to");
    Name relation = name("a relation's name");
    return machine::Append{std::move(relation), query(true)};
  }

  std::optional<Form> replace() {
    expressions_.variable(in_.expect_name("a range variable"));
    return machine::Replace{query(true)};
  }

  std::optional<Form> remove() {
    expressions_.variable(in_.expect_name("a range variable"));
    return machine::Delete{query(false)};
  }

  std::optional<Form> create() {
    if (in_.peek(1).is("(")) return create_relation();
    if (in_.accept("database")) return machine::CreateDatabase{database_name(), options()};
    const bool unique = in_.accept("unique");
    if (!unique && !at_index()) return create_relation();
    return machine::CreateIndex{index_name(), unique, options()};
  }

  std::optional<Form> destroy() {
    // `destroy index` could be about a relation of that name, so what follows must be an index's.
    if (at_index() && in_.peek(1).is_name() && (in_.peek(2).is_name() || in_.peek(2).is("("))) {
      return machine::DestroyIndex{index_name()};
    }
    return machine::Destroy{names("a relation's name")};
  }

  std::optional<Form> open() { return machine::Open{database_name()}; }

  template <class Command>
  std::optional<Form> bare() {
    if constexpr (!std::is_same_v<Command, machine::Close>) in_.expect("transaction");
    return Command{};
  }

 private:
  Name name(std::string_view what) {
    Token token = in_.expect_name(what);
    return {std::move(token.text), token.place};
  }

  std::vector<Name> names(std::string_view what) {
    std::vector<Name> all;
    do {
      all.push_back(name(what));
    } while (in_.accept(","));
    return all;
  }

  Name database_name() {
    if (in_.peek().kind != Token::Kind::string)
      return name("a database's name, or its path in quotes");
    Token path = in_.take();
    return {std::move(path.text), path.place};
  }

  /// Skips an optional word before a relation's name, unless it is the name.
  void accept_noise(std::string_view word) {
    if (!in_.peek(1).is("(")) in_.accept(word);
  }

  std::optional<machine::Node> where() {
    return in_.accept("where") ? std::optional{expressions_.expression()} : std::nullopt;
  }

  machine::Query query(bool has_targets) {
    machine::Query built;
    if (has_targets) built.targets = expressions_.target_list();
    built.where = where();
    built.variables = expressions_.take_variables();
    return built;
  }

  std::vector<machine::Order> order() {
    std::vector<machine::Order> keys;
    if (!in_.accept("order")) return keys;
    in_.expect("by");
    do {
      keys.push_back({expressions_.order_key()});
      if (!in_.accept(":")) continue;
      keys.back().descending = in_.accept("d") || in_.accept("descending");
      if (!keys.back().descending && !in_.accept("a") && !in_.accept("ascending"))
        throw in_.expected("ascending, descending, a or d");
    } while (in_.accept(","));
    return keys;
  }

  int small_number() {
    const std::string& text = in_.peek().text;
    int number = 0;
    const auto [end, failure] = std::from_chars(text.data(), text.data() + text.size(), number);
    if (in_.peek().kind != Token::Kind::number || failure != std::errc{} ||
        end != text.data() + text.size()) {
      throw in_.expected("a whole number");
    }
    in_.take();
    return number;
  }

  machine::Format format() {
    machine::Format built{name("a format, such as i4 or c20")};
    if (!in_.accept("(")) return built;
    do {
      built.numbers.push_back(small_number());
    } while (in_.accept(","));
    in_.expect(")");
    return built;
  }

  Form create_relation() {
    machine::CreateRelation command{name("a name for the new relation")};
    in_.expect("(");
    do {
      Name attribute = name("an attribute's name");
      if (!in_.accept("is")) in_.expect("=");
      command.attributes.emplace_back(std::move(attribute), format());
    } while (in_.accept(","));
    if (!in_.accept(")")) throw in_.expected("a comma or \")\"");
    command.options = options();
    return command;
  }

  bool at_index() {
    return in_.peek().is("index") ||
           ((in_.peek().is("clustered") || in_.peek().is("nonclustered")) &&
            in_.peek(1).is("index"));
  }

  machine::IndexName index_name() {
    machine::IndexName index;
    if (in_.peek().is("clustered") || in_.peek().is("nonclustered"))
      index.clustered = in_.take().is("clustered");
    in_.expect("index");
    accept_noise("on");
    index.relation = name("a relation's name");
    in_.expect("(");
    index.attributes = names("an attribute's name");
    in_.expect(")");
    return index;
  }

  std::string option_value() {
    const Token::Kind kind = in_.peek().kind;
    if (kind == Token::Kind::symbol || kind == Token::Kind::end)
      throw in_.expected("the option's value");
    return in_.take().text;
  }

  std::vector<machine::Option> options() {
    std::vector<machine::Option> all;
    if (!in_.accept("with")) return all;
    do {
      machine::Option& option = all.emplace_back(machine::Option{name("an option")});
      option.name.text = base::lower_case(option.name.text);
      if (in_.accept("=")) option.value = option_value();
      if (option.name.text == "demand" && in_.peek().is("on"))
        all.push_back({{"disk", in_.take().place}, option_value()});
    } while (in_.accept(","));
    return all;
  }

  base::Scanner& in_;
  Declarations& declarations_;
  ExpressionParser expressions_;
};

struct Verb {
  std::string_view name;
  std::optional<Form> (Statement::*parse)();
  bool could_go_on;  ///< Whether it can end in something optional.
};

constexpr std::array kVerbs{
    Verb{"range", &Statement::range, true},
    Verb{"retrieve", &Statement::retrieve, true},
    Verb{"append", &Statement::append, true},
    Verb{"replace", &Statement::replace, true},
    Verb{"delete", &Statement::remove, true},
    Verb{"create", &Statement::create, true},
    Verb{"destroy", &Statement::destroy, true},
    Verb{"open", &Statement::open, false},
    Verb{"close", &Statement::bare<machine::Close>, false},
    Verb{"begin", &Statement::bare<machine::BeginTransaction>, false},
    Verb{"end", &Statement::bare<machine::EndTransaction>, false},
    Verb{"abort", &Statement::bare<machine::AbortTransaction>, false},
};

const Verb* find_verb(const Token& token) {
  const auto* verb =
      std::ranges::find_if(kVerbs, [&](const Verb& it) { return token.is(it.name); });
  return verb == kVerbs.end() ? nullptr : verb;
}

Error unexpected(const Token& token, std::string_view wanted, const base::Names& also) {
  base::Names words = base::names_of(kVerbs);
  words.insert(words.begin(), also.begin(), also.end());
  const bool is_misspelt = token.kind == Token::Kind::word && !base::find_name(words, token.text);
  return Error{Fault::syntax, "expected {}, found {}{}", wanted, base::quote(token.text),
               is_misspelt ? base::suggest(words, token.text) : ""}
      .at(token.place);
}

}  // namespace

Parser::Parser(base::Source& source, Declarations& declarations)
    : in_{source, lexicon()}, declarations_{declarations} {}

std::optional<machine::Command> Parser::next() {
  try {
    return parse();
  } catch (const Error&) {
    if (is_typed_) in_.skip_line();
    throw;
  }
}

std::optional<machine::Command> Parser::parse() {
  for (;;) {
    in_statement_ = false;
    while (is_terminator(in_.peek())) in_.take();
    if (in_.at_end()) return std::nullopt;
    in_statement_ = true;
    const Token first = in_.take();
    const Verb* verb = find_verb(first);
    if (verb == nullptr) throw unexpected(first, "a statement", {});
    Statement statement{in_, declarations_};
    std::optional<Form> form = (statement.*verb->parse)();
    if (verb->could_go_on && !in_.at_end() && !is_terminator(in_.peek()) &&
        find_verb(in_.peek()) == nullptr) {
      throw unexpected(in_.peek(), "the end of the statement",
                       {"where", "order", "and", "or", "with"});
    }
    if (is_typed_ && verb->could_go_on && in_.at_end()) {
      throw Error{Fault::syntax, "this statement was never ended, and has not been run"}.at(
          first.place);
    }
    if (form) return machine::Command{std::move(*form), first.place};
  }
}

}  // namespace reliquary::idl
