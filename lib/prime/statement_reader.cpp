#include "prime/statement_reader.h"

#include <algorithm>
#include "base/whole_number.h"

namespace reliquary::prime {
namespace {

using base::Error;
using base::Fault;

constexpr std::array<std::string_view, 4> kKinds{"RUN-UNIT", "RECORD", "AREA", "SET"};
/// What can follow a list of names.
const base::Names kEnds{"ON",     "SUPPRESS",   "USAGE-MODE", "USAGE",   "FOR",         "INCLUDING",
                        "ONLY",   "MEMBERSHIP", "CURRENCY",   "UPDATES", "SELECTIVE",   "ALL",
                        "INTO",   "FROM",       "ELSE",       "END-IF",  "END-PERFORM", "RETRIEVAL",
                        "UPDATE", "PROTECTED",  "EXCLUSIVE"};

}  // namespace

Statement StatementReader::read() {
  struct Form {
    std::string_view name;
    Verb verb;
    void (StatementReader::*read)();
  };
  using Reader = StatementReader;
  static constexpr std::array<Form, 19> kForms{{{"INVOKE", Verb::invoke, &Reader::invoke},
                                                {"EXIT", Verb::invoke, &Reader::exit_dbms},
                                                {"ABORT", Verb::abort, &Reader::roll_back},
                                                {"OPEN", Verb::open, &Reader::open},
                                                {"CLOSE", Verb::close, &Reader::close},
                                                {"START", Verb::start, &Reader::start},
                                                {"END", Verb::end, &Reader::end},
                                                {"FIND", Verb::find, &Reader::find},
                                                {"GET", Verb::get, &Reader::get},
                                                {"STORE", Verb::store, &Reader::store},
                                                {"MODIFY", Verb::modify, &Reader::modify},
                                                {"DELETE", Verb::erase, &Reader::erase},
                                                {"INSERT", Verb::insert, &Reader::insert},
                                                {"REMOVE", Verb::remove, &Reader::remove},
                                                {"IF", Verb::test, &Reader::test},
                                                {"MOVE", Verb::move, &Reader::move},
                                                {"CLEAR", Verb::other, &Reader::clear},
                                                {"SUPPRESS", Verb::other, &Reader::suppress},
                                                {"PRIVACY", Verb::other, &Reader::privacy}}};
  it_.place = words_.peek().place;
  const base::Names verbs = base::names_of(kForms);
  const auto at = words_.accept_one(verbs);
  if (!at)
    throw Error{Fault::syntax, "{} starts no statement{}", base::quote(words_.peek().text),
                base::suggest(verbs, words_.peek().text)}
        .at(it_.place);
  it_.verb = kForms[*at].verb;
  (this->*kForms[*at].read)();
  const bool moves_currency =
      it_.verb == Verb::find || it_.verb == Verb::store || it_.verb == Verb::insert;
  if (moves_currency && words_.accept("SUPPRESS")) {
    auto action = std::move(it_.action);
    suppress();
    it_.action = std::move(action);
  }
  traps();
  if (it_.input && it_.input->is_literal() && !it_.input->is_text &&
      !base::parse_whole_number<value::Word>(it_.input->tokens.front().text))
    throw Error{Fault::bad_value, "this must be a whole number"}.at(
        it_.input->tokens.front().place);
  return std::move(it_);
}

Statement StatementReader::read_first() {
  it_.place = words_.peek().place;
  it_.verb = Verb::find;
  find_step(Step::first);
  return std::move(it_);
}

base::Names StatementReader::names_of(Kind kind, bool in_schema) const {
  if (kind == Kind::record)
    return in_schema ? base::names_of(schema_.records) : base::names_of(subschema_.records);
  if (in_schema)
    return kind == Kind::area ? base::names_of(schema_.areas) : base::names_of(schema_.sets);
  const std::vector<std::string>& names = kind == Kind::area ? subschema_.areas : subschema_.sets;
  return {names.begin(), names.end()};
}

std::optional<std::size_t> StatementReader::look_up(Kind kind, const Token& name) {
  if (!name.is_name()) return std::nullopt;
  if (const auto found = base::find_name(names_of(kind, false), name.text)) return found;
  const auto found = base::find_name(names_of(kind, true), name.text);
  if (found && !it_.absent) it_.absent = name;
  return found;
}

bool StatementReader::is_next(Kind kind) { return look_up(kind, words_.peek()).has_value(); }

std::size_t StatementReader::named(Kind kind) {
  const std::string_view word = kKinds[static_cast<std::size_t>(kind)];
  if (!is_next(kind)) words_.accept(word);
  const Token name = words_.name(
      fmt::format("the name of a{} {}", kind == Kind::area ? "n" : "", base::lower_case(word)));
  const auto found = look_up(kind, name);
  words_.accept_on_line(word);
  return found ? *found
               : position_of(names_of(kind, false), name, subschema_.name, base::lower_case(word));
}

Positions StatementReader::list(Kind kind) {
  Positions all;
  do {
    if (const std::size_t at = named(kind); std::ranges::count(all, at) == 0) all.push_back(at);
  } while (words_.accept(",") || (words_.is_on_line() && is_next(kind)));
  return all;
}

Indicator StatementReader::indicator() {
  if (words_.accept("RUN-UNIT")) return {};
  base::Names all;
  for (const Kind kind : {Kind::set, Kind::area, Kind::record}) {
    if (is_next(kind) || words_.peek().is(kKinds[static_cast<std::size_t>(kind)]))
      return {kind, named(kind)};
    std::ranges::copy(names_of(kind, false), std::back_inserter(all));
  }
  position_of(all, words_.name("the name of a set, an area or a record"), subschema_.name,
              "set, area or record");
  return {};
}

void StatementReader::optional_record() {
  if (is_next(Kind::record)) {
    it_.record = named(Kind::record);
  } else {
    words_.accept_on_line("RECORD");
  }
}

Positions StatementReader::items(std::optional<std::size_t> set) {
  Positions all;
  words_.accept(",");
  for (bool more = words_.is_on_line() || (it_.record && words_.peek().is_name() &&
                                           find_field(subschema_, words_.peek(), it_.record));
       more && words_.peek().is_name() && !words_.is_next(kEnds);
       more = words_.accept(",") || words_.is_on_line()) {
    const Token name = words_.name("an item's name");
    if (words_.accept_on_line("OF") || words_.accept_on_line("IN")) {
      const std::size_t record = named(Kind::record);
      if (it_.record.value_or(record) != record)
        throw Error{Fault::syntax, "these items are not all of one record"}.at(name.place);
      it_.record = record;
    }
    if (!it_.record && set && schema_.sets[*set].members.size() == 1)
      it_.record = schema_.sets[*set].members.front().record;
    auto found = find_field(subschema_, name, it_.record);
    if (!found && !it_.record)
      position_of(names_of(Kind::record, false), name, subschema_.name, "record or item");
    if (!found) {
      const Record& record = schema_.records[*it_.record];
      found = {*it_.record, position_of(base::names_of(record.items), name, record.name, "item")};
      it_.absent = name;
    }
    it_.record = found->record;
    for (const std::size_t item : items_under(schema_.records[found->record], found->item)) {
      if (!it_.absent && subschema_.field({found->record, item}).name.empty()) continue;
      const Item& it = schema_.item({found->record, item});
      if (it.role != Item::Role::data || (set && !it.repeats.empty()))
        throw Error{Fault::refused, "{} is not data{}", name.text,
                    set ? " with one value in a record" : ""}
            .at(name.place);
      if (std::ranges::count(all, item) == 0) all.push_back(item);
    }
  }
  if (set && all.empty()) throw words_.expected("an item's name");
  return all;
}

void StatementReader::check_member(std::size_t set) const {
  if (it_.record && schema_.sets[set].member(*it_.record) == nullptr)
    throw Error{Fault::refused, "{} is not a member of {}", schema_.records[*it_.record].name,
                schema_.sets[set].name}
        .at(it_.place);
}

Positions StatementReader::sets_of_member() {
  if (words_.accept("ALL")) {
    words_.accept_on_line("SETS");
    return {};
  }
  Positions sets = list(Kind::set);
  words_.accept_on_line("SETS");
  for (const std::size_t set : sets) check_member(set);
  return sets;
}

void StatementReader::invoke() {
  words_.accept("DBMS");
  if (words_.is_next({"SUBSCHEMA", "SUB-SCHEMA"})) {
    if (const Token name = read_heading(words_).name; name.text != subschema_.name)
      throw Error{Fault::refused, "the subschema in use is {}, not {}", subschema_.name, name.text}
          .at(name.place);
  }
  const bool is_test = words_.accept_one({"FOR", "IN"}).has_value();
  if (is_test) words_.expect("TEST");
  if (is_test) words_.accept("MODE");
  it_.action = dml::Invoke{is_test};
}

void StatementReader::exit_dbms() {
  words_.expect("DBMS");
  it_.action = dml::Exit{};
}

void StatementReader::roll_back() {
  it_.action = dml::End{true};
  if (words_.expect_one({"TRANSACTION", "DBMS"}) == 0) return;
  it_.action = dml::Exit{true};
  it_.verb = Verb::invoke;
}

void StatementReader::open() {
  using Sharing = dml::Open::Sharing;
  dml::Open open;
  const bool is_all = words_.accept("ALL");
  words_.accept("AREAS");
  for (std::size_t at = 0; is_all && at < subschema_.areas.size(); ++at) {
    if (!subschema_.areas[at].empty()) open.areas.push_back(at);
  }
  if (!is_all) open.areas = list(Kind::area);
  const bool has_mode = words_.accept_one({"USAGE-MODE", "USAGE", "FOR"}).has_value();
  if (has_mode) words_.skip({"MODE", "IS"});
  if (has_mode || words_.is_next({"PROTECTED", "EXCLUSIVE", "RETRIEVAL", "UPDATE"})) {
    const auto sharing = words_.accept_one({"PROTECTED", "EXCLUSIVE"});
    open.sharing = sharing ? static_cast<Sharing>(*sharing + 1) : Sharing::shared;
    open.updates = words_.expect_one({"RETRIEVAL", "UPDATE"}) == 1;
  }
  it_.action = std::move(open);
}

void StatementReader::close() {
  const bool is_all = words_.accept("ALL");
  words_.accept("AREAS");
  it_.action = dml::Close{is_all ? Positions{} : list(Kind::area)};
}

void StatementReader::start() {
  auto mode = words_.accept_one({"RETRIEVAL", "UPDATE"});
  words_.expect("TRANSACTION");
  if (!mode)
    mode = words_.accept_one({",", "FOR"}) ? words_.expect_one({"RETRIEVAL", "UPDATE"})
                                           : words_.accept_one({"RETRIEVAL", "UPDATE"});
  it_.action = dml::Start{mode != 0};
}

void StatementReader::end() {
  words_.expect("TRANSACTION");
  it_.action = dml::End{};
}

void StatementReader::find() {
  if (words_.accept("CURRENT")) return find_current({});
  if (words_.accept("OWNER")) {
    words_.accept("RECORD");
    words_.expect_one({"OF", "IN", "WITHIN"});
    const std::size_t set = named(Kind::set);
    it_.action = dml::FindOwner{set};
    if (!schema_.sets[set].owner)
      throw Error{Fault::refused, "the owner of {} is the system", schema_.sets[set].name}.at(
          it_.place);
    if (!words_.accept("OF")) return;
    words_.expect("CURRENT");
    return find_current(set);
  }
  const auto step = words_.accept_one({"FIRST", "LAST", "NEXT", "PRIOR"});
  if (step.value_or(2) == 2 && words_.accept("DUPLICATE")) {
    words_.accept_one({"WITHIN", "OF", "IN"});
    if (!is_next(Kind::set)) {
      it_.record = named(Kind::record);
      it_.action = dml::FindCalc{true};
      if (schema_.records[*it_.record].calc.empty())
        throw Error{Fault::refused, "{} has no CALC key", schema_.records[*it_.record].name}.at(
            it_.place);
      return;
    }
    const std::size_t set = named(Kind::set);
    words_.expect("USING");
    it_.action = dml::FindDuplicate{set, items(set)};
    return check_member(set);
  }
  if (step) return find_step(static_cast<Step>(*step));
  if (is_next(Kind::record) || words_.is_next({"USING", "RECORD"})) return find_named();
  const Token first = words_.peek();
  it_.input =
      first.is_name() && !words_.peek(1).is("(") ? Operand{{words_.take()}} : read_operand(words_);
  // What looks like the variable of FIND N RECORD OF S may be a record's name, misspelt.
  if (first.is_name() && !is_next(Kind::record) &&
      !words_.peek(words_.peek().is("RECORD") ? 1 : 0).is("OF"))
    position_of(names_of(Kind::record, false), first, subschema_.name, "record");
  find_step(Step::nth);
}

void StatementReader::find_current(std::optional<std::size_t> owner_in) {
  optional_record();
  if (it_.record && !words_.is_next({"OF", "WITHIN"})) {
    it_.action = dml::FindCurrent{{Kind::record, *it_.record}, owner_in};
  } else {
    words_.expect_one({"OF", "WITHIN"});
    it_.action = dml::FindCurrent{indicator(), owner_in};
  }
}

void StatementReader::find_step(Step step) {
  if (!words_.is_next({"RECORD", "OF", "WITHIN", "IN"})) it_.record = named(Kind::record);
  words_.accept("RECORD");
  words_.expect_one({"OF", "WITHIN", "IN"});
  const base::Place place = words_.peek().place;
  const Indicator of = indicator();
  if (of.kind == Kind::set) {
    check_member(of.at);
  } else if (of.kind != Kind::area) {
    throw Error{Fault::syntax, "expected a set or an area"}.at(place);
  } else if (it_.record && std::ranges::count(schema_.records[*it_.record].areas, of.at) == 0) {
    throw Error{Fault::refused, "{} is not within {}", schema_.records[*it_.record].name,
                schema_.areas[of.at].name}
        .at(place);
  }
  it_.action = dml::FindStep{step, of};
}

void StatementReader::find_named() {
  optional_record();
  if (!it_.record || words_.peek().is("USING")) {
    words_.expect("USING");
    it_.input = read_operand(words_);
    it_.action = dml::FindKey{};
  } else if (words_.accept("VIA")) {
    const bool is_current = words_.accept("CURRENT");
    if (is_current) words_.accept("OF");
    const std::size_t set = named(Kind::set);
    check_member(set);
    it_.action = dml::FindVia{set, is_current, words_.accept("USING") ? items(set) : Positions{}};
  } else {
    it_.action = dml::FindCalc{};
    const Record& record = schema_.records[*it_.record];
    if (record.calc.empty() && !record.key_item)
      throw Error{Fault::refused,
                  "{} is not located by CALC or DIRECT; find it through a set or an area",
                  record.name}
          .at(it_.place);
  }
}

void StatementReader::get() {
  optional_record();
  it_.action = dml::Get{items()};
}

void StatementReader::store() {
  it_.record = named(Kind::record);
  it_.action = dml::Store{};
}

void StatementReader::modify() {
  optional_record();
  dml::Modify modify{items()};
  if (const auto word = words_.accept_one({"INCLUDING", "ONLY"})) {
    modify.has_items = *word == 0 || !modify.items.empty();
    modify.sets = list(Kind::set);
    for (const std::size_t set : modify.sets) check_member(set);
    words_.accept("MEMBERSHIP");
  }
  it_.action = std::move(modify);
}

void StatementReader::erase() {
  if (words_.is_on_line() && words_.peek().is_name() && !words_.is_next(kEnds) &&
      !words_.peek().is("RECORD"))
    it_.record = named(Kind::record);
  words_.accept_on_line("RECORD");
  const auto scope = words_.accept_one({"ONLY", "SELECTIVE", "ALL"});
  it_.action = dml::Delete{
      static_cast<Act>(static_cast<std::size_t>(Act::erase) + (scope ? 1 + *scope : 0))};
}

void StatementReader::insert() {
  if (!words_.is_next({"INTO", "RECORD"})) it_.record = named(Kind::record);
  words_.accept("RECORD");
  words_.expect("INTO");
  it_.action = dml::Insert{sets_of_member()};
}

void StatementReader::remove() {
  if (!words_.is_next({"FROM", "RECORD"})) it_.record = named(Kind::record);
  words_.accept("RECORD");
  words_.expect("FROM");
  it_.action = dml::Remove{sets_of_member()};
}

void StatementReader::test() {
  const bool is_of_record = words_.accept("RECORD");
  words_.accept("IS");
  bool is_negated = words_.accept("NOT");
  const bool only_owner = !is_next(Kind::set) && words_.accept("OWNER");
  const bool only_member = !only_owner && !is_next(Kind::set) && words_.accept("MEMBER");
  if (only_owner || only_member || is_of_record) {
    words_.expect("OF");
    const bool is_any = words_.accept("ANY");
    if (is_any) words_.accept_on_line("SET");
    it_.action = dml::IfTenant{!only_member, !only_owner,
                               is_any ? std::nullopt : std::optional{named(Kind::set)}, is_negated};
    return;
  }
  const std::size_t set = named(Kind::set);
  words_.accept("IS");
  is_negated ^= words_.accept("NOT");
  words_.expect("EMPTY");
  it_.action = dml::IfEmpty{set, is_negated};
}

void StatementReader::move() {
  using What = dml::Move::What;
  const auto name = words_.accept_one({"AREA-NAME", "RECORD-NAME"});
  dml::Move move{name ? static_cast<What>(*name + 1) : What::key};
  if (!name) words_.skip({"CURRENCY", "STATUS"});
  words_.expect("FOR");
  if (!name || words_.peek().is("RUN-UNIT") || is_next(Kind::record) || is_next(Kind::area) ||
      is_next(Kind::set)) {
    move.of = indicator();
  } else {
    it_.input = read_operand(words_);
  }
  words_.expect("TO");
  if (!words_.peek().is_name()) throw words_.expected("a variable");
  it_.output = read_operand(words_, name.has_value());
  it_.action = move;
}

void StatementReader::suppress() {
  Suppression& it = it_.suppressed;
  do {
    const auto word = is_next(Kind::set)
                          ? std::nullopt
                          : words_.accept_one({"ALL", "RECORD", "AREA", "SET", "SETS"});
    it.record |= word == 0 || word == 1;
    it.area |= word == 0 || word == 2;
    it.all_sets |= word == 0 || word >= 3;
    if (!word) it.sets.push_back(named(Kind::set));
  } while (
      words_.accept(",") ||
      (words_.is_on_line() && (is_next(Kind::set) || words_.is_next({"RECORD", "AREA", "SET"}))));
  words_.skip({"CURRENCY", "UPDATES"});
  it_.action = dml::Suppress{};
}

void StatementReader::clear() {
  it_.action = dml::ClearError{};
  if (words_.expect_one({"SUPPRESS", "ERROR", "ERRORS"}) == 0) it_.action = dml::Suppress{};
}

void StatementReader::privacy() {
  words_.expect("KEY");
  words_.accept("IS");
  it_.input = read_operand(words_, true);
  it_.action = dml::GiveKey{};
}

void StatementReader::traps() {
  constexpr std::size_t kHighestStatus = 9999;
  while (words_.accept("ON")) {
    words_.accept_one({"ALL", "OTHER"});
    words_.expect_one({"ERROR", "ERRORS"});
    Trap& trap = it_.traps.emplace_back();
    for (; words_.peek().kind == Token::Kind::number; words_.accept(","))
      trap.statuses.push_back(static_cast<int>(words_.count("a status", 1, kHighestStatus)));
    trap.action = static_cast<Trap::Action>(
        words_.expect_one({"GO", "CALL", "PERFORM", "CONTINUE", "GOTO"}) % 4);
    if (trap.action == Trap::Action::go_to) words_.accept("TO");
    if (trap.action != Trap::Action::go_on) trap.target = read_label(words_);
  }
}

}  // namespace reliquary::prime
