#include "cmd/prime/script_values.h"

#include <algorithm>

#include "base/nesting.h"
#include "prime/statement.h"
#include "value/text_form.h"

namespace reliquary::prime {

using base::Error;
using base::Fault;
using Value = ScriptValues::Value;
using Reference = ScriptValues::Reference;

value::Decimal Value::number() const {
  if (const auto parsed = value::Decimal::parse(base::trim(text.value_or("0"))))
    return value::fit_number(*parsed, value::Type::decimal_float(value::kMaxDigits),
                             value::Excess::drop);
  throw Error{Fault::bad_value, "{} is not a number", base::quote(text.value_or(""))};
}

value::Word Value::whole_number() const {
  if (const auto word = number().to_scaled(0)) return *word;
  throw Error{Fault::bad_value, "{} is not a whole number", base::quote(text.value_or(""))};
}

std::partial_ordering Value::operator<=>(const Value& other) const {
  if (!text || !other.text)
    return !text && !other.text ? std::partial_ordering::equivalent
                                : std::partial_ordering::unordered;
  if (is_number || other.is_number) return number() <=> other.number();
  return text->substr(0, text->find_last_not_of(' ') + 1) <=>
         other.text->substr(0, other.text->find_last_not_of(' ') + 1);
}

void ScriptValues::declare(const Token& name, std::optional<std::string> text) {
  const std::string upper = base::upper_case(name.text);
  if (upper == "NULL" || registers_.contains(upper) || find_field(subschema_, name, {}) ||
      base::find_name(base::names_of(subschema_.records), upper) ||
      !variables_.try_emplace(upper, Value{std::move(text)}).second)
    throw Error{Fault::exists, "{} is the name of something else", upper}.at(name.place);
}

bool ScriptValues::is_next(Words& words) const {
  const Token& token = words.peek();
  if (!token.is_name())
    return token.kind == Token::Kind::string || token.kind == Token::Kind::number ||
           words.is_next({"-", "+"});
  const std::string name = base::upper_case(token.text);
  return name == "NULL" || variables_.contains(name) || registers_.contains(name) ||
         std::ranges::any_of(subschema_.records, [&](const Subschema::Entry& it) {
           return it.name == name || base::find_name(base::names_of(it.fields), name);
         });
}

std::optional<ItemId> ScriptValues::read_item(Words& words, const Token& name) const {
  if (!words.accept_one({"OF", "IN"})) return find_field(subschema_, name, {});
  const std::size_t record = position_of(base::names_of(subschema_.records),
                                         words.name("a record's name"), subschema_.name, "record");
  const Subschema::Entry& entry = subschema_.records[record];
  return ItemId{record, position_of(base::names_of(entry.fields), name, entry.name, "item")};
}

Reference ScriptValues::read(Words& words) {
  if (words.accept("NULL")) return {[] { return Value{}; }};
  if (!words.peek().is_name()) {
    const Token literal = words.literal();
    Value it{literal.text, literal.kind == Token::Kind::number};
    if (it.is_number) base::at_place(literal.place, [&] { it.number(); });
    return {[it] { return it; }};
  }
  const Token name = words.name("a name");
  if (const auto found = registers_.find(name.text); found != registers_.end())
    return {found->second};
  if (const auto found = variables_.find(name.text); found != variables_.end())
    return {[found] { return found->second; }, [found](const Value& it) { found->second = it; }};
  if (const auto id = read_item(words, name)) return refer_to(words, name, *id);
  base::Names names;
  for (const Subschema::Entry& entry : subschema_.records)
    std::ranges::copy(base::names_of(entry.fields), std::back_inserter(names));
  throw Error{Fault::not_found, "{} is no item of {}, nor has VARIABLE declared it{}", name.text,
              subschema_.name, base::suggest(names, name.text)}
      .at(name.place);
}

Reference ScriptValues::read_target(Words& words) {
  const base::Place place = words.peek().place;
  Reference it = read(words);
  if (!it.set) throw Error{Fault::syntax, "expected an item or a variable"}.at(place);
  return it;
}

std::vector<Reference> ScriptValues::read_several(Words& words) {
  const auto record = words.peek().is_name() && !words.peek(1).is("OF")
                          ? base::find_name(base::names_of(subschema_.records), words.peek().text)
                          : std::nullopt;
  if (!record) return {read(words)};
  words.take();
  std::vector<Reference> all;
  for (const std::size_t item : schema_.records[*record].parts.front().items) {
    if (!subschema_.field({*record, item}).name.empty())
      all.push_back(refer_to(ItemId{*record, item}, {}));
  }
  return all;
}

Reference ScriptValues::refer_to(const std::vector<Token>& tokens, bool is_target) {
  Words words{tokens};
  return is_target ? read_target(words) : read(words);
}

Reference ScriptValues::refer_to(Words& words, const Token& name, const ItemId& id) {
  const Item& item = schema_.item(id);
  if (!item.format)
    throw Error{Fault::wrong_type, "{} is an aggregate; name one of its items", name.text}.at(
        name.place);
  std::vector<Reference> subscripts;
  if (words.accept("(")) {
    const base::Nesting nesting{depth_, name.place};
    for (; !words.accept(")"); words.accept(",")) subscripts.push_back(read(words));
  }
  if (subscripts.size() != item.repeats.size())
    throw Error{Fault::syntax, "{} takes {}", name.text,
                base::count_of(item.repeats.size(), "subscript")}
        .at(name.place);
  return refer_to(id, std::move(subscripts));
}

Reference ScriptValues::refer_to(const ItemId& id, std::vector<Reference> subscripts) {
  const value::Type& type = schema_.item(id).format->type;
  const auto occurrence = [this, id, subscripts = std::move(subscripts)] {
    Subscripts at;
    for (const std::size_t repeated : schema_.item(id).repeats) {
      const Field& field = subschema_.field({id.record, repeated});
      at.push_back(subscripts[at.size()].get().whole_number());
      if (at.back() < 1 || std::cmp_greater(at.back(), field.occurs))
        throw Error{Fault::bad_value, "a subscript of {} is from 1 to {}, not {}", field.name,
                    field.occurs, at.back()};
    }
    return at;
  };
  return {[this, id, &type, occurrence] {
            value::Column cell{type.layout()};
            area_.read(id, occurrence(), cell);
            return cell.is_missing(0)
                       ? Value{}
                       : Value{value::to_text(cell, 0, type), type.is_number() && !type.complex};
          },
          [this, id, &type, occurrence](const Value& it) {
            value::Column cell{type.layout()};
            try {
              it.text ? value::push_parsed(cell, *it.text, type, value::Excess::refuse)
                      : cell.push_missing();
            } catch (Error& error) {
              error.within(subschema_.field(id).name);
              throw;
            }
            area_.write(id, occurrence(), cell);
          }};
}

}  // namespace reliquary::prime
