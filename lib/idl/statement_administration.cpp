#include "base/months.h"
#include "base/names.h"
#include "idl/statement.h"
#include "machine/tape.h"
#include "machine/wire/tokens.h"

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

machine::Tape Statement::tape() {
  using machine::Tape;
  Tape built{.mode = Tape::kKeepsName};
  const auto small = [&](std::int64_t most) {
    const base::Place place = in_.peek().place;
    const std::int64_t number = integer();
    if (number < 0 || number > most)
      throw base::Error{base::Fault::bad_value, "this is from 0 to {}", most}.at(place);
    return static_cast<int>(number);
  };
  const auto tape_name = [&] {
    const base::Place place = in_.peek().place;
    std::string text = string("the tape's name, in quotes");
    if (text.size() > machine::wire::kTapeNameBytes)
      throw base::Error{base::Fault::limit, "a tape's name has at most {} bytes",
                        machine::wire::kTapeNameBytes}
          .at(place);
    return text;
  };
  const auto given = [&](std::string_view word) {
    return in_.accept(word) && (in_.expect("="), true);
  };
  if (!in_.accept("(")) return built;
  do {
    if (given("transport")) {
      built.transport = small(machine::Transports::kCount - 1);
    } else if (given("file")) {
      built.file = small(UINT8_MAX);
    } else if (given("name")) {
      built.old_name = tape_name();
      built.mode |= Tape::kChecksName;
    } else if (given("newname")) {
      built.new_name = tape_name();
      built.mode &= ~Tape::kKeepsName;
    } else if (in_.accept("append")) {
      built.file = 1;
    } else if (in_.accept("ebcdic")) {
      built.mode |= Tape::kEbcdic;
    } else {
      throw in_.expected("transport, file, name, newname, append or ebcdic");
    }
  } while (in_.accept(","));
  in_.expect(")");
  return built;
}

machine::Medium Statement::medium(std::string_view word, std::string_view noise) {
  in_.expect(word);
  if (in_.accept("tape")) return tape();
  if (!noise.empty()) in_.accept(noise);
  if (!noise.empty() && in_.peek().is_name()) return object_name({});
  const base::Place place = in_.peek().place;
  std::string path = string(noise.empty() ? "a path in quotes, or tape"
                                          : "a path in quotes, a file's name, or tape");
  if (path.empty()) throw base::Error{base::Fault::bad_value, "the path is empty"}.at(place);
  return path;
}

std::optional<Form> Statement::dump() {
  if (in_.accept("transaction")) {
    machine::Name database = database_name();
    in_.accept("transact");
    return machine::Dump{std::move(database), {}, medium("to", "log")};
  }
  in_.expect("database");
  machine::Dump command{database_name(), medium("to", "file")};
  if (!in_.accept("with")) return command;
  in_.expect("transaction");
  const auto* tape = std::get_if<machine::Tape>(&command.full);
  command.log = medium("to", "log");
  const auto* same = std::get_if<machine::Tape>(&command.log);
  if (tape == nullptr || same == nullptr) return command;
  if (*same != *tape && *same != machine::Tape{.mode = machine::Tape::kKeepsName})
    throw base::Error{base::Fault::refused,
                      "one statement uses one tape; describe it only the first time"};
  command.log = *tape;
  return command;
}

std::optional<Form> Statement::load() {
  if (in_.accept("transaction"))
    return machine::LoadTransaction{database_name(), name("a name for the log"),
                                    medium("from", "log")};
  in_.expect("database");
  return machine::LoadDatabase{database_name(), medium("from", "file")};
}

std::optional<Form> Statement::copy() {
  if (!in_.peek().is("in") && !in_.peek().is("out")) throw in_.expected("in or out");
  machine::Copy command{in_.take().is("out"), database_name()};
  if (in_.accept("(")) {
    command.relations = object_names();
    in_.expect(")");
  }
  command.medium = medium(command.is_out ? "to" : "from", {});
  return command;
}

std::optional<Form> Statement::new_password() {
  in_.accept("password");
  return machine::NewPassword{string("the new password, in quotes")};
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
