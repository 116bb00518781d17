#include "soda/transfer.h"

#include <algorithm>
#include <cmath>

#include "base/utf8.h"
#include "value/number.h"

namespace reliquary::soda {
namespace {

using base::Error;
using base::Fault;

std::size_t count_of(const Field& field, const value::Columns& columns, std::size_t row) {
  return field.count_column ? static_cast<std::size_t>(columns[*field.count_column].word(row))
                            : field.type.count();
}

/// The first element of the field that is meant, and their number.
std::pair<std::size_t, std::size_t> extent_of(const Location& it, const value::Columns& columns,
                                              std::size_t row, const Variables& variables) {
  const std::size_t count = count_of(*it.field, columns, row);
  if (!it.index) return {0, count};
  const Word index = variables.word(*it.index);
  if (index >= 1 && std::cmp_less_equal(index, count)) return {index - 1, 1};
  throw Error{Fault::bad_value, "index: {} is {}, and {} has {}", variables[*it.index].name, index,
              it.field->name,   base::count_of(count, "element")};
}

Word word_of(const Field& field, std::size_t element, const Record& record) {
  switch (field.status) {
    case Field::Status::rectype: return record.member.record->number;
    case Field::Status::recno: return record.id;
    case Field::Status::reclength: {
      const std::size_t size =
          halfwords_of(record.member.record->fields, &record.columns, record.row);
      return static_cast<Word>(size + size % 2);
    }
    default: return record.columns[field.column + element].word(record.row);
  }
}

[[gnu::always_inline]] inline void read_element(const Field& field, std::size_t from,
                                                const Record& record, Variables& variables,
                                                const Variable& variable, std::size_t to) {
  switch (variable.type.kind) {
    case Kind::text:
      return variables.set(variable, to, record.columns[field.column + from].string(record.row));
    case Kind::real:
      return variables.set(variable, to, value::word_to_real(word_of(field, from, record)));
    case Kind::bits:
      return variables.set(variable, to, pack(field, from, record.columns, record.row));
    default:
      return variables.set(variable, to,
                           field.status == Field::Status::none
                               ? record.columns[field.column + from].word(record.row)
                               : word_of(field, from, record));
  }
}

/// A new record's vectors grow or shrink with their count.
void set_repetitions(const Field& rpg, Word count, value::Columns& row) {
  if (count < 0 || std::cmp_greater(count, rpg.type.size))
    throw Error{Fault::bad_value, "{} has from 0 to {} repetitions, not {}", rpg.name,
                rpg.type.size, count};
  assign(row[rpg.column], count);
  for (const Field& part : rpg.parts) {
    for (std::size_t at = 0; at < rpg.type.size; ++at) {
      value::Column& cell = row[part.column + at];
      cell.reset(cell.layout());
      if (std::cmp_greater_equal(at, count)) {
        cell.push_missing();
      } else if (cell.holds_words()) {
        cell.push(0);
      } else {
        cell.push(
            std::string(part.type.kind == Kind::bits ? 3 * ((part.type.size + 1) / 2) : 0, '\0'));
      }
    }
  }
}

void write_element(const Operand& left, std::size_t from, const Variables& variables,
                   const Field& field, std::size_t to, value::Columns& row) {
  const Variable* variable = left.is_constant() ? nullptr : &variables[left.value];
  const auto spill = [&](const auto& what) {
    return Error{Fault::bad_value,
                 "spill: {}{} does not fit {}, which is {}",
                 variable != nullptr ? variable->name + " = " : "",
                 what,
                 field.name,
                 field.type.name()};
  };
  if (field.type.kind == Kind::text) {
    const std::string_view text = variables.text(variables[left.value], from);
    if (base::find_invalid_utf8(text) != std::string_view::npos)
      throw Error{Fault::bad_value, "spill: {} is not UTF-8", variables[left.value].name};
    if (base::count_characters(text) > field.type.size) throw spill(base::quote(text));
    return assign(row[field.column + to], text);
  }
  if (field.type.kind == Kind::bits || field.type.kind == Kind::group) {
    const auto bits = variables.bits(variables[left.value], from);
    if (!bits) throw spill("a word of more than 24 bits");
    return unpack(*bits, field, to, row);
  }
  if (field.type.kind == Kind::real) {
    const double real = variable != nullptr ? variables.real(*variable, from) : left.value.real();
    if (!std::isfinite(real)) throw spill(real);
    return assign(row[field.column + to], value::real_to_word(real));
  }
  const Word word = variable != nullptr ? variables.word(*variable, from) : left.value.digits;
  if (field.type.kind == Kind::rpg) return set_repetitions(field, word, row);
  if (variable != nullptr && !fits(word, variable->type.kind))
    throw Error{Fault::bad_value, "spill: {} = {} is too much for a {}", variable->name, word,
                variable->type.name()};
  if (!fits(word, field.type.kind)) throw spill(word);
  assign(row[field.column + to], word);
}

/// What a term of a restriction is at the moment. An element past its rpg's count is zero or empty.
struct Term {
  const Condition::Term& it;
  const Record& record;
  const Variables& variables;

  template <class T, class OfField, class OfConstant, class OfVariable>
  T get(OfField of_field, OfConstant of_constant, OfVariable of_variable) const {
    if (const auto* location = std::get_if<Location>(&it)) {
      const auto element =
          static_cast<std::size_t>(location->index ? location->index->digits - 1 : 0);
      return element < count_of(*location->field, record.columns, record.row)
                 ? of_field(*location->field, element)
                 : T{};
    }
    const auto& operand = std::get<Operand>(it);
    return operand.is_constant()
               ? of_constant(operand.value)
               : of_variable(variables[operand.value], operand.element.value_or(0));
  }

  Word word() const {
    return get<Word>(
        [&](const Field& field, std::size_t at) { return word_of(field, at, record); },
        [](const Value& value) { return value.digits; },
        [&](const Variable& variable, std::size_t at) { return variables.word(variable, at); });
  }
  double real() const {
    return get<double>(
        [&](const Field& field, std::size_t at) {
          return value::word_to_real(word_of(field, at, record));
        },
        [](const Value& value) { return value.real(); },
        [&](const Variable& variable, std::size_t at) { return variables.real(variable, at); });
  }
  std::string_view text() const {
    return get<std::string_view>(
        [&](const Field& field, std::size_t at) {
          return record.columns[field.column + at].string(record.row);
        },
        [](const Value& value) { return std::string_view{value.text}; },
        [&](const Variable& variable, std::size_t at) { return variables.text(variable, at); });
  }
};

}  // namespace

bool holds(const Condition& condition, const Record& record, const Variables& variables) {
  using Form = Condition::Form;
  const auto part_holds = [&](const Condition& part) { return holds(part, record, variables); };
  if (condition.form == Form::all) return std::ranges::all_of(condition.parts, part_holds);
  if (condition.form == Form::any) return std::ranges::any_of(condition.parts, part_holds);
  const Term left{condition.left, record, variables};
  const Term right{condition.right, record, variables};
  const bool is_real = condition.kind == Kind::real;
  if (condition.form == Form::membership)
    return condition.holds_if[variables.is_within(condition.spectrum, is_real ? 0 : left.word(),
                                                  is_real ? left.real() : 0)
                                  ? 1
                                  : 0];
  std::partial_ordering order = std::partial_ordering::unordered;
  if (condition.kind == Kind::text) {
    order = left.text() <=> right.text();
  } else {
    order = is_real ? left.real() <=> right.real() : left.word() <=> right.word();
  }
  const auto& [if_less, if_equal, if_greater] = condition.holds_if;
  return (if_less && std::is_lt(order)) || (if_equal && std::is_eq(order)) ||
         (if_greater && std::is_gt(order));
}

void transfer_to_variables(const Record& record, Variables& variables) {
  for (const Association& it : record.member.reads) {
    const Variable& variable = variables[it.left.value];
    const std::size_t to = it.left.element.value_or(0);
    if (it.form == Association::Form::recno) {
      variables.set(variable, to, record.id);
    } else if (it.form == Association::Form::record_type) {
      variables.set(variable, to, it.right.field != nullptr ? record.member.record->number : 0);
    } else if (it.right.field->type.elements == 0) {
      read_element(*it.right.field, 0, record, variables, variable, to);
    } else {
      const auto [first, count] = extent_of(it.right, record.columns, record.row, variables);
      for (std::size_t at = 0; at < count; ++at)
        read_element(*it.right.field, first + at, record, variables, variable, to + at);
    }
  }
}

void transfer_to_fields(const Associations& associations, const Variables& variables,
                        value::Columns& row) {
  for (const Association& it : associations) {
    auto [first, count] = extent_of(it.right, row, 0, variables);
    if (!it.left.is_constant()) count = std::min(count, variables[it.left.value].type.count());
    for (std::size_t at = 0; at < count; ++at)
      write_element(it.left, it.left.element.value_or(at), variables, *it.right.field, first + at,
                    row);
  }
}

value::Columns empty_row(const RecordType& record, const table::Table& table) {
  value::Columns row;
  for (const table::Column& column : table.columns) {
    value::Column& cell = row.emplace_back(column.type.layout());
    const auto size =
        static_cast<std::size_t>(column.type.kind == value::Kind::bytes ? column.type.size : 0);
    cell.holds_words() ? cell.push(0) : cell.push(std::string(size, '\0'));
  }
  for (const Field& field : record.fields) {
    if (field.type.kind == Kind::rpg) set_repetitions(field, 0, row);
  }
  return row;
}

}  // namespace reliquary::soda
