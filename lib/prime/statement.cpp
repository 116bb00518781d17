#include "prime/statement.h"

#include <algorithm>

#include "prime/statement_reader.h"

namespace reliquary::prime {

const Trap* Statement::trap_for(int status) const {
  const auto found = std::ranges::find_if(traps, [&](const Trap& it) {
    return it.statuses.empty() || std::ranges::count(it.statuses, status) > 0 ||
           std::ranges::count(it.statuses, status % 100) > 0;
  });
  return status != 0 && found != traps.end() ? &*found : nullptr;
}

bool Statement::clears_error() const {
  const auto* leaving = std::get_if<dml::Exit>(&action);
  return verb == Verb::abort || std::holds_alternative<dml::ClearError>(action) ||
         (leaving != nullptr && leaving->aborts);
}

bool is_statement_next(Words& words, const Subschema* subschema) {
  const auto then = [&](const base::Names& choices, std::size_t ahead = 1) {
    return std::ranges::any_of(choices,
                               [&](std::string_view it) { return words.peek(ahead).is(it); });
  };
  if (words.is_next({"FIND", "GET", "STORE", "MODIFY", "INSERT", "REMOVE", "INVOKE", "PRIVACY",
                     "ABORT", "SUPPRESS"}))
    return true;
  if (words.is_next({"OPEN", "CLOSE"}))
    return subschema == nullptr || then({"ALL", "AREA", "AREAS"}) ||
           (words.peek(1).is_name() &&
            base::find_name({subschema->areas.begin(), subschema->areas.end()},
                            words.peek(1).text));
  if (words.peek().is("DELETE"))
    return subschema == nullptr || !words.peek(1).is_name() ||
           words.peek(1).place.line != words.peek().place.line ||
           then({"ONLY", "SELECTIVE", "ALL", "ON", "RECORD"}) ||
           base::find_name(base::names_of(subschema->records), words.peek(1).text);
  if (words.is_next({"START", "END"}))
    return then({"TRANSACTION"}) || (then({"UPDATE", "RETRIEVAL"}) && then({"TRANSACTION"}, 2));
  if (words.peek().is("EXIT")) return then({"DBMS"});
  if (words.peek().is("CLEAR")) return then({"ERROR", "ERRORS", "SUPPRESS"});
  if (words.peek().is("MOVE"))
    return then({"CURRENCY"}) || (then({"STATUS", "AREA-NAME", "RECORD-NAME"}) && then({"FOR"}, 2));
  if (!words.peek().is("IF")) return false;
  std::size_t at = 1;
  if (then({"RECORD"})) return true;
  if (then({"NOT"})) ++at;
  if (then({"MEMBER", "OWNER"}, at)) return then({"OF"}, at + 1);
  ++at;
  for (const std::string_view noise : {"SET", "IS", "NOT"}) at += then({noise}, at) ? 1U : 0U;
  // COBOL can ask whether something is equal to a variable called EMPTY.
  return words.peek(1).is_name() && then({"EMPTY"}, at);
}

Statement read_statement(Words& words, const Schema& schema, const Subschema& subschema) {
  return StatementReader{words, schema, subschema}.read();
}

Token read_label(Words& words) {
  if (words.at_end() || words.peek().kind == Token::Kind::symbol)
    throw words.expected("a label or a name");
  Token label = words.take();
  // COBOL's 100-NEXT-ORDER starts as a number does.
  while (label.kind != Token::Kind::string && words.is_on_line() && !words.peek().is(".") &&
         words.peek().place.offset == label.place.offset + label.text.size() &&
         (words.peek().is("-") || words.peek().kind != Token::Kind::symbol))
    label.text += words.take().text;
  return label;
}

Operand read_operand(Words& words, bool is_text) {
  if (!words.peek().is_name()) return {{words.literal()}, is_text};
  Operand operand{{words.take()}, is_text};
  while (words.is_on_line() && words.is_next({"OF", "IN"})) {
    operand.tokens.push_back(words.take());
    operand.tokens.push_back(words.name("a name"));
  }
  for (int depth = 0; depth > 0 || (words.is_on_line() && words.peek().is("("));) {
    if (words.at_end() || words.peek().is(".")) throw words.expected("\")\"");
    depth += words.peek().is("(") ? 1 : (words.peek().is(")") ? -1 : 0);
    operand.tokens.push_back(words.take());
  }
  return operand;
}

std::optional<ItemId> find_field(const Subschema& subschema, const Token& name,
                                 std::optional<std::size_t> record) {
  std::optional<ItemId> found;
  for (std::size_t at = record.value_or(0); at < (record ? *record + 1 : subschema.records.size());
       ++at) {
    const std::vector<Field>& fields = subschema.records[at].fields;
    auto item = base::find_name(base::names_of(fields), name.text);
    const auto hosted = std::ranges::find(fields, base::upper_case(name.text), &Field::host_name);
    if (!item && hosted != fields.end()) item = hosted - fields.begin();
    if (item && found)
      throw base::Error{base::Fault::syntax,
                        "{} is in both {} and {}; say {} OF which",
                        name.text,
                        subschema.records[found->record].name,
                        subschema.records[at].name,
                        name.text}
          .at(name.place);
    if (item) found = {at, *item};
  }
  return found;
}

}  // namespace reliquary::prime
