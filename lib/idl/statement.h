#pragma once

#include <optional>

#include "idl/expression_parser.h"

namespace reliquary::idl {

using Form = decltype(machine::Command::form);

/// Parses one statement. Each public method takes over after the word that it is named for.
class Statement {
 public:
  Statement(base::Scanner& scanner, Declarations& declarations)
      : in_{scanner}, declarations_{declarations}, expressions_{scanner, declarations} {}

  /// A whole statement, and a check of what follows it; or nothing for `range`, which is noted in
  /// the declarations. `is_open_ended` says whether it could have gone on.
  std::optional<Form> parse(bool& is_open_ended);

  std::optional<Form> range();
  std::optional<Form> retrieve();
  std::optional<Form> audit();
  std::optional<Form> print();
  std::optional<Form> append();
  std::optional<Form> replace();
  std::optional<Form> remove();
  std::optional<Form> truncate();
  std::optional<Form> execute();
  std::optional<Form> help();

  std::optional<Form> create();
  std::optional<Form> destroy();
  std::optional<Form> define();
  std::optional<Form> associate();
  std::optional<Form> permit() { return protect(true); }
  std::optional<Form> deny() { return protect(false); }

  std::optional<Form> extend();
  std::optional<Form> dump();
  std::optional<Form> load();
  std::optional<Form> rollforward();
  std::optional<Form> copy();
  std::optional<Form> new_password();
  std::optional<Form> setdate() { return machine::SetClock{true, integer()}; }
  std::optional<Form> settime() { return machine::SetClock{false, integer()}; }
  std::optional<Form> open() { return machine::Open{database_name()}; }
  std::optional<Form> set() { return options_to(true); }
  std::optional<Form> unset() { return options_to(false); }

  template <class Command>
  std::optional<Form> bare() {
    return Command{};
  }
  template <class Command>
  std::optional<Form> transaction() {
    in_.expect("transaction");
    return Command{};
  }

 private:
  machine::Name name(std::string_view what);
  std::vector<machine::Name> names(std::string_view what);
  machine::ObjectName object_name(std::string_view what = "a relation's name");
  std::vector<machine::ObjectName> object_names();
  machine::Name database_name();
  std::string string(std::string_view what);
  std::int64_t integer();
  void accept_noise(std::string_view word);
  /// Whether a terminator, another statement or the end of the input is next.
  bool at_statement_end();

  machine::Query query(bool has_targets);
  std::vector<machine::Order> order();
  machine::Execute arguments_for(machine::ObjectName command);

  machine::Format format();
  Form create_relation();
  bool at_index();
  machine::IndexName index_name();
  std::vector<machine::Option> options();
  Form protect(bool permits);
  Form options_to(bool on);
  machine::Tape tape();
  /// With no `noise`, it cannot be a file of the IDM's.
  machine::Medium medium(std::string_view word, std::string_view noise);
  base::Time moment();

  base::Scanner& in_;
  Declarations& declarations_;
  ExpressionParser expressions_;
};

bool is_terminator(const base::Token& token);
/// Whether it is a terminator, or a statement's first word.
bool starts_statement(const base::Token& token);
/// The words that start statements, and the others that IDL has.
std::vector<std::string_view> keywords();

}  // namespace reliquary::idl
