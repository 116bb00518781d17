#include "base/names.h"
#include "idl/statement.h"

// The statements that make, describe, protect and destroy things.

namespace reliquary::idl {

using base::Error;
using base::Fault;
using base::Token;
using machine::Name;
using table::Right;

machine::Format Statement::format() {
  machine::Format built{name("a format, such as i4 or c20")};
  if (!in_.accept("(")) return built;
  do {
    if (in_.peek().is("-")) throw in_.expected("a whole number");
    built.numbers.push_back(static_cast<int>(integer()));
  } while (in_.accept(","));
  in_.expect(")");
  return built;
}

Form Statement::create_relation() {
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

bool Statement::at_index() {
  return in_.peek().is("index") ||
         ((in_.peek().is("clustered") || in_.peek().is("nonclustered")) && in_.peek(1).is("index"));
}

machine::IndexName Statement::index_name() {
  machine::IndexName index;
  if (in_.peek().is("clustered") || in_.peek().is("nonclustered"))
    index.clustered = in_.take().is("clustered");
  in_.expect("index");
  accept_noise("on");
  index.relation = object_name();
  in_.expect("(");
  index.attributes = names("an attribute's name");
  in_.expect(")");
  return index;
}

std::vector<machine::Option> Statement::options() {
  const auto value = [&] {
    const std::string sign = in_.accept("-") ? "-" : "";
    if (in_.peek().kind == Token::Kind::symbol || in_.at_end())
      throw in_.expected("the option's value");
    return sign + in_.take().text;
  };
  std::vector<machine::Option> all;
  for (bool more = in_.accept("with"); more; more = in_.accept(",")) {
    machine::Option& option = all.emplace_back(machine::Option{name("an option")});
    option.name.text = base::lower_case(option.name.text);
    if (in_.accept("=")) option.value = value();
    for (const bool is_demand = option.name.text == "demand"; is_demand && in_.peek().is("on");)
      all.push_back({{"disk", in_.take().place}, value()});
  }
  return all;
}

std::optional<Form> Statement::create() {
  if (in_.peek(1).is("(")) return create_relation();
  if (in_.accept("database")) return machine::CreateDatabase{database_name(), options()};
  if (in_.accept("file")) return machine::CreateFile{name("a name for the file"), options()};
  if (in_.accept("view")) return machine::CreateView{name("a name for the view"), query(true)};
  const bool unique = in_.accept("unique");
  if (!unique && !at_index()) return create_relation();
  return machine::CreateIndex{index_name(), unique, options()};
}

std::optional<Form> Statement::destroy() {
  if (in_.peek().is("(")) return machine::DestroyWhere{query(true)};
  // `index` and `database` could be the names of relations, so what follows them must decide.
  if (at_index() && in_.peek(1).is_name() && !is_terminator(in_.peek(1)) &&
      (in_.peek(2).is_name() || in_.peek(2).is("(") || in_.peek(2).is(":"))) {
    return machine::DestroyIndex{index_name()};
  }
  if (!in_.peek().is("database")) return machine::Destroy{object_names()};
  const Name word = name({});
  if (at_statement_end()) return machine::Destroy{{{word}}};
  machine::DestroyDatabase command;
  do {
    command.names.push_back(database_name());
  } while (in_.accept(","));
  return command;
}

std::optional<Form> Statement::define() {
  const bool is_program =
      in_.peek().is("program") && in_.peek(1).is_name() && !starts_statement(in_.peek(1));
  if (is_program) in_.take();
  machine::Define command{name("a name for the stored command"), {}, is_program};
  int depth = 0;
  for (;;) {
    while (is_terminator(in_.peek())) in_.take();
    const base::Place place = in_.peek().place;
    if (in_.at_end() || in_.peek().is("define")) throw in_.expected("end define");
    if (in_.peek().is("end") && in_.peek(1).is("define")) break;
    Statement step{in_, declarations_};
    step.expressions_.leave_parameters_open();
    bool is_open_ended = false;
    std::optional<Form> form = step.parse(is_open_ended);
    if (!form) continue;
    std::visit(
        [&]<class Step>(Step& it) {
          if constexpr (std::is_same_v<Step, machine::BeginTransaction> ||
                        std::is_same_v<Step, machine::EndTransaction>) {
            depth += std::is_same_v<Step, machine::BeginTransaction> ? 1 : -1;
            if (depth >= 0) return;
          }
          if constexpr (std::is_same_v<Step, machine::Retrieve>) {
            if (!it.into) return void(command.steps.emplace_back(std::move(it)));
          } else if constexpr (std::is_constructible_v<machine::StoredStep, Step>) {
            return void(command.steps.emplace_back(std::move(it)));
          }
          throw Error{Fault::refused,
                      "a stored command may only retrieve, append, replace, delete, truncate, and "
                      "begin and end its own transactions"}
              .at(place);
        },
        *form);
  }
  if (depth != 0 || (command.steps.empty() && !is_program))
    throw in_.expected(depth != 0 ? "end transaction" : "a statement");
  in_.take();
  in_.take();
  return command;
}

std::optional<Form> Statement::associate() {
  machine::Associate command;
  if (in_.peek(1).is(".")) {
    expressions_.variable(in_.take());
    const machine::Variable variable = expressions_.take_variables().front();
    command.object = variable.range ? variable.range->relation : machine::ObjectName{variable.name};
    in_.take();
    command.attribute = name("an attribute's name");
  } else {
    command.object = object_name();
  }
  if (!at_statement_end()) command.text = string("a description, in quotes");
  if (command.text && in_.accept(",")) command.key = string("a key, in quotes");
  return command;
}

Form Statement::protect(bool permits) {
  machine::Protect command{permits};
  if (in_.accept("create")) {
    command.rights = {in_.accept("index")
                          ? Right::create_index
                          : (in_.accept("database") ? Right::create_database : Right::create)};
  } else {
    const Token mode = in_.take();
    if (mode.is("read") || mode.is("all")) command.rights.push_back(Right::read);
    if (mode.is("write") || mode.is("all")) command.rights.push_back(Right::write);
    if (mode.is("execute")) command.rights.push_back(Right::execute);
    if (command.rights.empty())
      throw Error{Fault::syntax, "expected read, write, all, execute or create"}.at(mode.place);
    if (!in_.accept("on")) in_.accept("of");
    if (in_.peek().is("tape") && !mode.is("execute")) {
      in_.take();
      for (Right& right : command.rights)
        right = right == Right::read ? Right::read_tape : Right::write_tape;
    } else {
      command.object = object_name();
    }
    if (command.object && in_.accept("(")) {
      command.attributes = names("an attribute's name");
      in_.expect(")");
    }
  }
  if (in_.accept("to")) command.users = names("a user's name");
  return command;
}

}  // namespace reliquary::idl
