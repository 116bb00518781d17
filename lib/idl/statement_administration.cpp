#include "base/months.h"
#include "base/names.h"
#include "idl/statement.h"

// The statements that act on whole databases, and on the session.

namespace reliquary::idl {

using base::Token;

std::optional<Form> Statement::extend() {
  in_.expect("database");
  machine::ExtendDatabase command{database_name()};
  if (!in_.peek().is("with")) throw in_.expected("with, and a demand");
  command.options = options();
  return command;
}

std::string Statement::path_after(std::string_view word, std::string_view noise) {
  in_.expect(word);
  in_.accept(noise);
  const base::Place place = in_.peek().place;
  std::string path = string("a path, in quotes");
  if (path.empty()) throw base::Error{base::Fault::bad_value, "the path is empty"}.at(place);
  return path;
}

std::optional<Form> Statement::dump() {
  if (in_.accept("transaction")) {
    machine::Name database = database_name();
    in_.accept("transact");
    return machine::Dump{std::move(database), {}, path_after("to", "log")};
  }
  in_.expect("database");
  machine::Dump command{database_name(), path_after("to", "file")};
  if (in_.accept("with")) {
    in_.expect("transaction");
    command.log_path = path_after("to", "log");
  }
  return command;
}

std::optional<Form> Statement::load() {
  if (in_.accept("transaction"))
    return machine::LoadTransaction{database_name(), name("a name for the log"),
                                    path_after("from", "log")};
  in_.expect("database");
  return machine::LoadDatabase{database_name(), path_after("from", "file")};
}

/// A time in quotes; or as the manual has it, `May 30, 8:00`, which is in this year.
base::Time Statement::moment() {
  const base::Place place = in_.peek().place;
  const auto month =
      in_.peek().kind == Token::Kind::word ? base::month_named(in_.peek().text) : std::nullopt;
  std::string text;
  if (!month) {
    text = string("a time, in quotes");
  } else {
    in_.take();
    const std::string this_year = base::format_local(base::now()).substr(0, 4);
    text = fmt::format("{}-{:02}-{:02}", this_year, *month, integer());
    in_.accept(",");
    for (const char* before = " "; in_.peek().kind == Token::Kind::number; before = ":") {
      text += fmt::format("{}{:02}", before, integer());
      if (!in_.accept(":")) break;
    }
  }
  try {
    return base::parse_moment(text);
  } catch (const base::Error& error) {
    throw base::Error{base::Fault::bad_value, "{}", error.what()}.at(place);
  }
}

std::optional<Form> Statement::rollforward() {
  machine::RollForward command{database_name()};
  in_.expect("from");
  command.source = database_name();
  if (in_.accept("to")) command.until = moment();
  return command;
}

Form Statement::options_to(bool on) {
  machine::Set command{{}, on};
  do {
    if (in_.peek().kind != Token::Kind::number && !in_.peek().is_name())
      throw in_.expected("an option's name or number");
    Token option = in_.take();
    command.options.push_back({std::move(option.text), option.place});
  } while (in_.accept(","));
  return command;
}

}  // namespace reliquary::idl
