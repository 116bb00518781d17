#include "cmd/soda/script.h"

#include <fcntl.h>

#include <algorithm>

#include "base/interrupt.h"
#include "base/nesting.h"
#include "exchange/row_writer.h"

namespace reliquary::soda {
namespace {

using base::Error;
using base::Fault;

/// The fields of a line of TSV.
std::vector<std::string> fields_of(std::string_view line) {
  constexpr std::string_view kEscapes = "tnr\\";
  std::vector<std::string> fields(1);
  for (std::size_t at = 0; at < line.size(); ++at) {
    if (line[at] == '\t') {
      fields.emplace_back();
    } else if (line[at] != '\\') {
      fields.back() += line[at];
    } else if (++at < line.size() && kEscapes.find(line[at]) != std::string_view::npos) {
      fields.back() += std::string_view{"\t\n\r\\"}[kEscapes.find(line[at])];
    } else {
      throw Error{Fault::syntax, R"(a backslash starts \t, \n, \r or \\)"};
    }
  }
  return fields;
}

const value::Decimal& number_in(const ScriptValues::Datum& datum) {
  if (!datum.number) throw Error{Fault::wrong_type, "{} is not a number", base::quote(datum.text)};
  return *datum.number;
}

}  // namespace

Script::Script(const cli::Command& command, const Program& program, bool goes_on,
               std::function<base::Source()> open_input)
    : command_{command},
      program_{program},
      goes_on_{goes_on},
      open_input_{std::move(open_input)},
      bytes_(program.local_data.size),
      dbms_{program, bytes_.data()},
      values_{program, dbms_.variables()} {}

void Script::log_to(const base::Path& path) {
  log_ = path == "-" ? base::File::standard_output()
                     : base::File::open(path, O_WRONLY | O_CREAT | O_APPEND);
  dbms_.on_log([this](const soda_event& it) {
    base::Bytes text;
    text += fmt::format(
        "{}\t{}\t{}\t{}", it.is_before != 0 ? "before" : "after",
        it.operation == SODA_PUT ? "update" : kOperations[static_cast<std::size_t>(it.operation)],
        it.set, it.record_type);
    for (const char* value : std::span{it.values, it.columns})
      exchange::append_escaped(text += '\t', value);
    // The operation must not seem to have failed.
    try {
      flush();
      log_->write(view(text += '\n'));
    } catch (const Error& error) {
      log_error_ = error;
    }
  });
}

void Script::run(base::Source& source) {
  source_ = &source;
  for (loops_ = 0; next_line(); flush()) {
    const Action action = read_statement();
    try {
      action();
    } catch (const Error& error) {
      if (error.fault() != Fault::closed_pipe) flush();
      throw;
    }
  }
}

void Script::finish() {
  if (dbms_.is_in_transaction())
    throw Error{Fault::refused, "the transaction was never committed, and has been rolled back"};
  if (failures_ > 0)
    throw Error{Fault::refused, "{} failed", base::count_of(failures_, "operation")};
}

void Script::flush() {
  if (!output_.empty()) cli::print(view(output_));
  output_.clear();
}

std::string Script::prompt() const {
  return depth_ > 0 ? "....> " : (dbms_.is_in_transaction() ? "soda*> " : "soda> ");
}

std::vector<std::string> Script::names() const {
  std::vector<std::string> all{kOperations.begin() + 1, kOperations.end()};
  std::ranges::transform(program_.local_data.variables, std::back_inserter(all), &Variable::name);
  for (const auto& [number, set] : program_.local_data.sets) all.push_back(set.name);
  return all;
}

bool Script::next_line() {
  while (const auto text = source_->next_line()) {
    line_.emplace(text).check();
    if (!line().is_blank()) return true;
  }
  return false;
}

Script::Action Script::read_statement() {
  using Read = Action (Script::*)();
  static constexpr std::array<std::pair<std::string_view, Read>, 7> kForms{
      {{"while", &Script::read_while},
       {"if", &Script::read_if},
       {"exit", &Script::read_exit},
       {"print", &Script::read_print},
       {"begin", &Script::read_transaction},
       {"commit", &Script::read_transaction},
       {"abort", &Script::read_transaction}}};
  const base::Place place = line().place();
  const base::Nesting nesting{depth_, place};
  const auto* const form =
      std::ranges::find_if(kForms, [&](const auto& it) { return line().peek().is(it.first); });
  const bool is_assignment = line().peek(1).is(":");
  if (!is_assignment && (line().peek().is("end") || line().peek().is("else")))
    throw Error{Fault::syntax, "this belongs to no while or if"}.at(place);
  Action action;
  if (form != kForms.end() && !is_assignment) {
    action = (this->*form->second)();
  } else if (!is_assignment && line().accept("read")) {
    action = [read = read_input()] {
      return read() ? true : throw Error{Fault::not_found, "the input has ended"};
    };
  } else if (const auto operation = operation_next()) {
    action = [call = read_operation(*operation)] { return call().number.has_value(); };
  } else {
    action = read_assignment();
  }
  line().expect_end();
  return [action, place] { return base::at_place(place, action); };
}

/// It leaves the word that ends it.
Script::Action Script::read_block(const base::Names& ends) {
  line().expect_end();
  const base::Place start{line().place().line};
  std::vector<Action> actions;
  for (;;) {
    if (!next_line()) throw Error{Fault::syntax, "this has no end"}.at(start);
    if (!line().peek(1).is(":") && std::ranges::count(ends, line().peek().text) > 0) break;
    actions.push_back(read_statement());
  }
  return [actions = std::move(actions)] {
    return std::ranges::all_of(actions, [](const Action& it) { return it(); });
  };
}

Script::Action Script::read_while() {
  line().take();
  const Test holds = read_test();
  line().accept("do");
  ++loops_;
  const Action body = read_block({"end"});
  --loops_;
  line().take();
  return [holds, body] {
    while (holds() && body()) base::check_interrupt();
    return true;
  };
}

Script::Action Script::read_if() {
  line().take();
  const Test holds = read_test();
  line().accept("then");
  const Action first = read_block({"else", "end"});
  const Action second = line().accept("else") ? read_block({"end"}) : [] { return true; };
  line().take();
  return [=] { return holds() ? first() : second(); };
}

Script::Action Script::read_exit() {
  if (loops_ == 0) throw Error{Fault::syntax, "this is in no loop"}.at(line().place());
  line().take();
  return [] { return false; };
}

Script::Action Script::read_transaction() {
  return [this, word = line().take().text] {
    word == "begin" ? dbms_.begin() : dbms_.end(word == "commit");
    return true;
  };
}

Script::Action Script::read_print() {
  constexpr std::size_t kMostHeld = 65536;
  line().take();
  std::vector<Expression> shown;
  for (bool more = !line().at_end(); more; more = line().accept(",")) {
    const Variable* array = values_.find(line().peek());
    if (array == nullptr || array->type.elements == 0 || line().peek(1).is("(")) {
      shown.push_back(read_expression());
      continue;
    }
    line().take();
    for (std::size_t at = 0; at < array->type.elements; ++at)
      shown.emplace_back([this, array, at] { return values_.get(*array, at); });
  }
  return [this, shown] {
    base::Bytes text;
    for (const Expression& it : shown) {
      if (&it != shown.data()) text += '\t';
      exchange::append_escaped(text, it().shown());
    }
    output_ += view(text += '\n');
    if (output_.size() > kMostHeld) flush();
    return true;
  };
}

Script::Target Script::read_target() {
  const Token name = line().name("a variable");
  Target it{values_.find(name)};
  if (it.variable == nullptr) {
    const std::vector<std::string> known = names();
    throw Error{Fault::not_found, "there is no variable {}{}", name.text,
                base::suggest({known.begin(), known.end()}, name.text)}
        .at(name.place);
  }
  if (it.variable->type.elements == 0 || !line().accept("(")) return it;
  it.index = read_expression();
  line().expect(")");
  return it;
}

Script::Action Script::read_assignment() {
  const Target target = read_target();
  if (!line().accept(":") || !line().accept("=")) throw line().expected("\":=\"");
  return [this, target, value = read_expression()] {
    const Datum datum = value();
    for (auto [at, end] = values_.elements_of(target); at < end; ++at)
      values_.set(*target.variable, at, datum);
    return true;
  };
}

/// False at the end of the input.
Script::Test Script::read_input() {
  std::vector<Target> targets;
  do {
    targets.push_back(read_target());
  } while (line().accept(","));
  return [this, targets] {
    if (!input_) input_.emplace(open_input_());
    auto text = input_->next_line();
    while (text && text->text.find_first_not_of(' ') == std::string::npos)
      text = input_->next_line();
    if (!text) return false;
    base::at_place({text}, [&] {
      const std::vector<std::string> fields = fields_of(text->text);
      std::size_t wanted = 0;
      for (const Target& it : targets) wanted += it.index ? 1 : it.variable->type.count();
      if (fields.size() != wanted)
        throw Error{Fault::syntax, "expected {} with tabs between, found {}",
                    base::count_of(wanted, "field"), fields.size()};
      auto field = fields.begin();
      for (const Target& it : targets) {
        for (auto [at, end] = values_.elements_of(it); at < end; ++at)
          values_.read(*it.variable, at, *field++);
      }
    });
    return true;
  };
}

Script::Test Script::read_test(bool is_alternative) {
  std::vector<Test> parts;
  do {
    parts.push_back(is_alternative ? read_test(false) : read_comparison());
  } while (line().accept(is_alternative ? "or" : "and"));
  return [parts, is_alternative] {
    return std::ranges::any_of(parts, [&](const Test& it) { return it() == is_alternative; }) ==
           is_alternative;
  };
}

/// An operation by itself holds if its result is 0.
Script::Test Script::read_comparison() {
  if (line().peek(1).is_name() && line().accept("read")) return read_input();
  const bool is_operation = operation_next().has_value();
  const Expression left = read_expression();
  const auto relation = line().accept_one({"<", "=", "<=", ">", "<>", ">="});
  if (!relation && is_operation) return [left] { return number_in(left()).is_zero(); };
  if (!relation) throw line().expected("a comparison");
  return [left, holds_if = *relation + 1, right = read_expression()] {
    const Datum a = left();
    const Datum b = right();
    const auto order = a.number || b.number ? number_in(a) <=> number_in(b) : a.text <=> b.text;
    return (holds_if & (std::is_lt(order) ? 1U : (std::is_eq(order) ? 2U : 4U))) != 0;
  };
}

Script::Expression Script::read_expression(bool is_sum) {
  static constexpr int kMostDigits = 1000;
  const auto read_part = [&] { return is_sum ? read_expression(false) : read_factor(); };
  Expression first = read_part();
  std::vector<std::pair<bool, Expression>> rest;
  while (const auto sign = line().accept_one(is_sum ? base::Names{"+", "-"} : base::Names{"*"}))
    rest.emplace_back(*sign == 1, read_part());
  if (rest.empty()) return first;
  return [first, rest, is_sum] {
    Datum total = first();
    for (const auto& [subtracts, part] : rest) {
      const Datum it = part();
      const value::Decimal number =
          is_sum ? number_in(total) + (subtracts ? -number_in(it) : number_in(it))
                 : number_in(total) * number_in(it);
      if (std::max(std::abs(number.magnitude()), -number.exponent()) > kMostDigits)
        throw Error{Fault::limit, "a number has at most {} digits", kMostDigits};
      total = {number, std::max(total.decimals, it.decimals)};
    }
    return total;
  };
}

Script::Expression Script::read_factor() {
  const Token first = line().peek();
  const base::Nesting nesting{depth_, first.place};
  if (line().accept("(")) {
    Expression inner = read_expression();
    line().expect(")");
    return inner;
  }
  if (line().accept("-"))
    return [inner = read_factor()] {
      const Datum it = inner();
      return Datum{-number_in(it), it.decimals};
    };
  if (line().is_constant_next()) {
    const auto number =
        first.kind == Token::Kind::number ? value::Decimal::parse(first.text) : std::nullopt;
    const Value it = number ? Value{.text = line().take().text} : line().constant();
    return [datum = it.form == Value::Form::text
                        ? Datum{.text = it.text}
                        : (number ? Datum{number} : Datum::of(it.digits))] { return datum; };
  }
  if (const auto operation = operation_next()) return read_operation(*operation);
  if (!first.is_name()) throw line().expected("a value");
  if (values_.find(first) == nullptr && line().accept("result"))
    return [this] { return Datum::of(result_); };
  if (values_.find(first) == nullptr && line().accept("recno"))
    return [this] { return Datum::of(dbms_.recno()); };
  const Target target = read_target();
  if (!target.index && target.variable->type.elements > 0) throw line().expected("an index");
  return
      [this, target] { return values_.get(*target.variable, values_.elements_of(target).first); };
}

std::optional<int> Script::operation_next() {
  const auto found = std::ranges::find(kOperations, line().peek().text);
  const Variable* variable = values_.find(line().peek());
  if (!line().peek().is_name() || found == kOperations.end() ||
      found - kOperations.begin() == SODA_INSERT ||
      (variable != nullptr && (variable->type.elements > 0 || !line().peek(1).is("("))))
    return std::nullopt;
  return static_cast<int>(found - kOperations.begin());
}

/// A set or a record type is given by its name, as in `s1` or `i1`, or by any whole number.
Script::Expression Script::read_operation(int operation) {
  const base::Place place = line().take().place;
  const auto read_number = [&](char letter,
                               const std::map<std::string_view, Word>& named) -> Expression {
    const auto found = named.find(line().peek().text);
    const auto number =
        found != named.end() ? std::optional{found->second} : line().numbered(letter);
    if (!number || (found == named.end() && values_.find(line().peek()) != nullptr))
      return read_expression();
    line().take();
    return [number] { return Datum::of(*number); };
  };
  std::map<std::string_view, Word> sets;
  std::map<std::string_view, Word> types;
  for (const auto& [number, set] : program_.local_data.sets) {
    if (set.name == line().peek(1).text && !program_.local_data.is_only_one_named(set))
      throw Error{Fault::syntax, "several sets have this name; give a number"}.at(
          line().peek(1).place);
    sets.try_emplace(set.name, number);
    for (const Member& member : set.members)
      types.try_emplace(member.record->name, member.record->number);
  }
  line().expect("(");
  const Expression set = read_number('s', sets);
  if (operation == SODA_CREATE) line().expect(",");
  const Expression type = operation == SODA_CREATE ? read_number('i', types) : nullptr;
  line().expect(")");
  return [this, operation, set, type, place] {
    return Datum::of(perform(operation, set().whole(), type ? type().whole() : 0, place));
  };
}

int Script::perform(int operation, Word set, Word record_type, const base::Place& place) {
  result_ = dbms_.perform(operation, set, record_type);
  if (log_error_) throw Error{*std::exchange(log_error_, std::nullopt)};
  if (result_ <= SODA_NO_RECORD) return result_;
  const Error error =
      Error{dbms_.error().fault(), "result {}: {}", result_, dbms_.error().what()}.at(place);
  if (!goes_on_) throw Error{error};
  flush();
  command_.report(error);
  ++failures_;
  return result_;
}

}  // namespace reliquary::soda
