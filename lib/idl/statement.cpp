#include "idl/statement.h"

#include <algorithm>
#include <array>

#include "base/names.h"
#include "base/whole_number.h"
#include "query/pattern.h"

// What all statements share, and those that read and change tuples.

namespace reliquary::idl {
namespace {

using base::Error;
using base::Fault;
using base::Token;
using machine::Name;
using machine::ObjectName;

struct Verb {
  std::string_view name;
  std::optional<Form> (Statement::*parse)();
  bool could_go_on = true;  ///< Whether it can end in something optional.
};

constexpr std::array kVerbs{
    Verb{"range", &Statement::range},
    Verb{"retrieve", &Statement::retrieve},
    Verb{"append", &Statement::append},
    Verb{"replace", &Statement::replace},
    Verb{"delete", &Statement::remove},
    Verb{"truncate", &Statement::truncate},
    Verb{"audit", &Statement::audit},
    Verb{"print", &Statement::print},
    Verb{"execute", &Statement::execute},
    Verb{"exec", &Statement::execute},
    Verb{"help", &Statement::help},
    Verb{"create", &Statement::create},
    Verb{"destroy", &Statement::destroy},
    Verb{"define", &Statement::define, false},
    Verb{"associate", &Statement::associate},
    Verb{"permit", &Statement::permit},
    Verb{"deny", &Statement::deny},
    Verb{"extend", &Statement::extend},
    Verb{"dump", &Statement::dump},
    Verb{"load", &Statement::load},
    Verb{"copy", &Statement::copy},
    Verb{"new", &Statement::new_password, false},
    Verb{"newpassword", &Statement::new_password, false},
    Verb{"setdate", &Statement::setdate, false},
    Verb{"settime", &Statement::settime, false},
    Verb{"reconfigure", &Statement::bare<machine::Reconfigure>, false},
    Verb{"rollforward", &Statement::rollforward},
    Verb{"set", &Statement::set},
    Verb{"unset", &Statement::unset},
    Verb{"open", &Statement::open, false},
    Verb{"close", &Statement::bare<machine::Close>, false},
    Verb{"sync", &Statement::bare<machine::Sync>, false},
    Verb{"begin", &Statement::transaction<machine::BeginTransaction>, false},
    Verb{"end", &Statement::transaction<machine::EndTransaction>, false},
    Verb{"abort", &Statement::transaction<machine::AbortTransaction>, false},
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

bool is_terminator(const Token& token) {
  return token.is(";") || token.is("go") || token.is("\\g");
}

bool starts_statement(const Token& token) {
  return is_terminator(token) || find_verb(token) != nullptr;
}

std::vector<std::string_view> keywords() {
  base::Names words = base::names_of(kVerbs);
  words.insert(
      words.end(),
      {"all",  "and",         "ascending", "clustered", "database",     "delete_dups", "descending",
       "from", "index",       "into",      "missing",   "nonclustered", "not",         "order",
       "read", "transaction", "unique",    "view",      "where",        "with",        "write"});
  return words;
}

bool Statement::at_statement_end() { return in_.at_end() || starts_statement(in_.peek()); }

std::optional<Form> Statement::parse(bool& is_open_ended) {
  const Token first = in_.peek();
  const Verb* verb = find_verb(first);
  is_open_ended = verb == nullptr || verb->could_go_on;
  if (verb == nullptr) {
    // `execute` may be left out; but what does not read as that was more likely meant as a keyword.
    try {
      std::optional<Form> form = execute();
      if (at_statement_end()) return form;
    } catch (const Error& error) {
      if (error.fault() != Fault::syntax) throw;
    }
    throw unexpected(first, "a statement", {});
  }
  in_.take();
  std::optional<Form> form = (this->*verb->parse)();
  if (is_open_ended && !at_statement_end())
    throw unexpected(in_.peek(), "the end of the statement",
                     {"where", "order", "and", "or", "with"});
  return form;
}

Name Statement::name(std::string_view what) {
  Token token = in_.expect_name(what);
  return {std::move(token.text), token.place};
}

std::vector<Name> Statement::names(std::string_view what) {
  std::vector<Name> all;
  do {
    all.push_back(name(what));
  } while (in_.accept(","));
  return all;
}

ObjectName Statement::object_name(std::string_view what) {
  ObjectName object{name(what)};
  if (in_.accept(":"))
    object.owner =
        in_.peek().kind == Token::Kind::number ? in_.take().text : name("its owner's name").text;
  return object;
}

std::vector<ObjectName> Statement::object_names() {
  std::vector<ObjectName> all;
  do {
    all.push_back(object_name());
  } while (in_.accept(","));
  return all;
}

Name Statement::database_name() {
  const base::Place place = in_.peek().place;
  return in_.peek().is_name() ? name({})
                              : Name{string("a database's name, or its path in quotes"), place};
}

std::string Statement::string(std::string_view what) {
  if (in_.peek().is("$")) return expressions_.constant().text;
  if (in_.peek().kind != Token::Kind::string) throw in_.expected(what);
  return query::Pattern::unescape(in_.take().text);
}

std::int64_t Statement::integer() {
  const bool negative = in_.accept("-");
  const auto number = base::parse_whole_number<std::int32_t>(in_.peek().text);
  if (in_.peek().kind != Token::Kind::number || !number) throw in_.expected("a whole number");
  in_.take();
  return negative ? -*number : *number;
}

/// Skips an optional word before a relation's name, unless it is the name.
void Statement::accept_noise(std::string_view word) {
  if (in_.peek().is(word) && !in_.peek(1).is("(")) in_.take();
}

std::optional<Form> Statement::range() {
  in_.expect("of");
  machine::Range range{name("a variable's name")};
  in_.expect("is");
  range.relation = object_name();
  for (bool more = in_.accept("with"); more; more = in_.accept(",")) {
    if (in_.accept("minlocks")) continue;  // Readers take no locks at all.
    if (!in_.peek().is("dindex") && !in_.peek().is("dorder"))
      throw in_.expected("minlocks, dindex or dorder");
    const Token option = in_.take();
    in_.expect("=");
    (option.is("dindex") ? range.index : range.order) = integer();
    if (range.order == -1)
      throw Error{Fault::bad_value, "dorder can be any number but -1"}.at(option.place);
  }
  std::erase_if(declarations_.ranges, [&](const machine::Range& old) {
    return old.variable.text == range.variable.text;
  });
  declarations_.ranges.push_back(std::move(range));
  return std::nullopt;
}

machine::Query Statement::query(bool has_targets) {
  machine::Query built;
  if (has_targets) built.targets = expressions_.target_list();
  if (in_.accept("where")) built.where = expressions_.expression();
  built.variables = expressions_.take_variables();
  return built;
}

std::vector<machine::Order> Statement::order() {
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

std::optional<Form> Statement::retrieve() {
  machine::Retrieve command{.unique = in_.accept("unique")};
  if (in_.accept("into") || in_.peek().is_name())
    command.into = name("a name for the new relation");
  command.query.targets = expressions_.target_list();
  command.order = order();
  if (in_.accept("where")) command.query.where = expressions_.expression();
  if (command.order.empty()) command.order = order();
  command.query.variables = expressions_.take_variables();
  return command;
}

std::optional<Form> Statement::audit() {
  auto command = std::get<machine::Retrieve>(retrieve().value());
  command.is_audit = true;
  return command;
}

std::optional<Form> Statement::print() {
  const ObjectName relation = object_name();
  return machine::Retrieve{{{{relation, machine::Range{relation, relation}}},
                            {{std::nullopt, {machine::Attribute{0, "all"}, relation.place}}}}};
}

std::optional<Form> Statement::append() {
  accept_noise("to");
  ObjectName relation = object_name();
  return machine::Append{std::move(relation), query(true)};
}

std::optional<Form> Statement::replace() {
  expressions_.variable(in_.expect_name("a range variable"));
  return machine::Replace{query(true)};
}

std::optional<Form> Statement::remove() {
  expressions_.variable(in_.expect_name("a range variable"));
  return machine::Delete{query(false)};
}

std::optional<Form> Statement::truncate() { return machine::Truncate{object_names()}; }

machine::Execute Statement::arguments_for(ObjectName command) {
  machine::Execute built{std::move(command)};
  const auto at_named_value = [&] {
    return in_.peek().is_name() && !is_terminator(in_.peek()) && in_.peek(1).is("=");
  };
  if (!in_.accept("with") && at_statement_end() && !at_named_value()) return built;
  const bool is_bracketed = in_.accept("(");
  if (is_bracketed && in_.accept(")")) return built;
  do {
    Name parameter{{}, in_.peek().place};
    if (in_.peek().kind != Token::Kind::string && in_.peek().kind != Token::Kind::symbol &&
        in_.peek(1).is("=")) {
      parameter.text = in_.take().text;
      in_.take();
    }
    built.arguments.push_back({std::move(parameter), expressions_.constant()});
  } while (in_.accept(","));
  if (is_bracketed) in_.expect(")");
  return built;
}

std::optional<Form> Statement::execute() {
  if (in_.peek().is("program") && in_.peek(1).kind == Token::Kind::number) {
    const base::Place place = in_.take().place;
    const std::int64_t number = integer();
    return arguments_for(
        {{fmt::format("number {}", number), place}, {}, static_cast<std::uint64_t>(number)});
  }
  return arguments_for(object_name("a stored command's name"));
}

std::optional<Form> Statement::help() {
  if (at_statement_end()) return machine::Help{};
  if (in_.peek().is_name() && !in_.peek().is("with") && !in_.peek(1).is("="))
    return machine::Help{object_name()};
  return arguments_for({{"help"}});  // The manual's users define one of their own.
}

}  // namespace reliquary::idl
