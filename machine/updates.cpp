#include "machine/updates.h"

#include <algorithm>

#include "base/error.h"
#include "machine/lookup.h"
#include "machine/scope.h"
#include "query/stream.h"
#include "value/convert.h"

namespace reliquary::machine {
namespace {

using base::Error;
using base::Fault;
using query::Expression;

/// The values that a target list gives to attributes of a relation.
class Assignments {
 public:
  Assignments(const table::Table& relation, const std::vector<Target>& targets, Scope& scope)
      : relation_{relation} {
    for (const Target& target : targets) {
      std::optional<value::Type> meets;
      if (target.name) meets = relation.columns[find_attribute(relation, *target.name)].type;
      for (auto& [name, value] : scope.bind(target, meets))
        add(name, std::move(value), target.value.place);
    }
  }

  /// Gives zero or blank to the attributes that have been given nothing.
  void add_defaults() {
    for (const std::size_t position : relation_.all_columns()) {
      if (std::ranges::count(columns_, position) > 0) continue;
      const value::Type& type = relation_.columns[position].type;
      value::Column nothing;
      nothing.push_missing();
      columns_.push_back(position);
      values_.push_back(query::constant(type.is_temporal() ? nothing : value::zero_of(type), type));
      places_.emplace_back();
    }
  }

  const table::ColumnList& columns() const { return columns_; }
  std::vector<Expression>& values() { return values_; }

  /// The values for the attribute that is assigned `at`th, as its own type.
  value::Column convert(std::size_t at, const value::Column& computed) const {
    const table::Column& column = relation_.columns[columns_[at]];
    try {
      return value::convert(computed, values_[at]->type, column.type, value::Excess::drop);
    } catch (Error& error) {
      error.within(column.name).at(places_[at]);
      throw;
    }
  }

 private:
  void add(const Name& name, Expression value, const base::Place& place) {
    const std::size_t position = find_attribute(relation_, name);
    const table::Column& column = relation_.columns[position];
    if (std::ranges::count(columns_, position) > 0)
      throw Error{Fault::syntax, "{} is given two values", column.name}.at(name.place);
    if (!value::is_compatible(value->type, column.type)) {
      throw Error{Fault::wrong_type, "wrong type: {} is {}, and this is {}", column.name,
                  column.type.name(), value->type.name()}
          .at(place);
    }
    columns_.push_back(position);
    values_.push_back(std::move(value));
    places_.push_back(place);
  }

  const table::Table& relation_;
  table::ColumnList columns_;
  std::vector<Expression> values_;
  std::vector<base::Place> places_;
};

query::Plan plan_for(const Query& query, Scope& scope, std::vector<Expression>& outputs) {
  if (query.where) scope.restrict_to(*query.where);
  std::vector<Expression*> uses;
  for (Expression& output : outputs) uses.push_back(&output);
  return scope.plan(uses);
}

/// Calls `change` with the ids of the first variable's qualifying tuples, ascending and each once,
/// and with `values` for them. Of several qualifying values, the first is used.
template <class Change>
std::uint64_t change_tuples(const Query& query, Scope& scope, const table::View& before,
                            std::vector<Expression> values, Change change) {
  const Expression id = values.emplace_back(scope.tuple_id(0));
  query::Plan plan = plan_for(query, scope, values);
  if (!scope.has_one_variable()) plan = query::make_plan(query::Sort{std::move(plan), {{id}}});
  query::Stream rows{before, plan, std::move(values)};

  std::uint64_t count = 0;
  value::Word last = 0;
  while (const value::ColumnRefs* columns = rows.next()) {
    value::Selection firsts;
    for (std::uint32_t row = 0; row < columns->back()->size(); ++row) {
      if (std::exchange(last, columns->back()->word(row)) != columns->back()->word(row))
        firsts.push_back(row);
    }
    value::Columns chosen(columns->size());
    for (std::size_t at = 0; at < chosen.size(); ++at) chosen[at].assign(*(*columns)[at], firsts);
    const value::Column ids = std::move(chosen.back());
    chosen.pop_back();
    change(ids.words(), chosen);
    count += ids.size();
  }
  return count;
}

}  // namespace

std::uint64_t perform(const Append& command, table::Transaction& transaction,
                      const table::View& before) {
  const table::Table& relation = find_relation(*before.catalog, command.relation);
  Translation translation{before, command.query.variables};
  Scope scope{translation};
  Assignments assignments{relation, command.query.targets, scope};
  assignments.add_defaults();
  const query::Plan plan = plan_for(command.query, scope, assignments.values());
  query::Stream rows{before, plan, assignments.values()};

  std::uint64_t count = 0;
  while (const value::ColumnRefs* columns = rows.next()) {
    value::Columns tuples(columns->size());
    for (std::size_t at = 0; at < tuples.size(); ++at)
      tuples[assignments.columns()[at]] = assignments.convert(at, *(*columns)[at]);
    count += transaction.insert(relation.id, std::move(tuples)).size();
  }
  return count;
}

std::uint64_t perform(const Replace& command, table::Transaction& transaction,
                      const table::View& before) {
  Translation translation{before, command.query.variables};
  Scope scope{translation};
  const table::Table& relation = scope.relation_of(0);
  Assignments assignments{relation, command.query.targets, scope};
  return change_tuples(command.query, scope, before, assignments.values(),
                       [&](table::RowIds ids, value::Columns& values) {
                         for (std::size_t at = 0; at < values.size(); ++at)
                           values[at] = assignments.convert(at, values[at]);
                         transaction.update(relation.id, ids, assignments.columns(), values);
                       });
}

std::uint64_t perform(const Delete& command, table::Transaction& transaction,
                      const table::View& before) {
  Translation translation{before, command.query.variables};
  Scope scope{translation};
  const table::ObjectId relation = scope.relation_of(0).id;
  return change_tuples(
      command.query, scope, before, {},
      [&](table::RowIds ids, const value::Columns&) { transaction.erase(relation, ids); });
}

}  // namespace reliquary::machine
