#include "machine/updates.h"

#include <algorithm>

#include "base/error.h"
#include "machine/lookup.h"
#include "machine/scope.h"
#include "query/stream.h"
#include "table/rights.h"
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
      : relation_{&relation} {
    for (const Target& target : targets) {
      std::optional<value::Type> meets;
      if (target.name) meets = relation.columns[find_attribute(relation, *target.name)].type;
      for (auto& [name, value] : scope.bind(target, meets))
        add(name, std::move(value), target.value.place);
    }
  }

  /// Sends the values through any view, to the attributes that hold them.
  void redirect(const Scope::Destination& destination) {
    relation_ = destination.origin.relation.heading;
    columns_ = destination.columns;
  }

  /// Gives zero or blank to the attributes that have been given nothing.
  void add_defaults() {
    for (const std::size_t position : relation_->all_columns()) {
      if (std::ranges::count(columns_, position) > 0) continue;
      const value::Type& type = relation_->columns[position].type;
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
  value::Column convert(std::size_t at, const value::Column& computed,
                        const Context& context) const {
    const table::Column& column = relation_->columns[columns_[at]];
    try {
      return value::convert(computed, values_[at]->type, column.type, value::Excess::drop,
                            context.settings.tolerance());
    } catch (Error& error) {
      error.within(column.name).at(places_[at]);
      throw;
    }
  }

 private:
  void add(const Name& name, Expression value, const base::Place& place) {
    const std::size_t position = find_attribute(*relation_, name);
    const table::Column& column = relation_->columns[position];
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

  const table::Table* relation_;
  table::ColumnList columns_;
  std::vector<Expression> values_;
  std::vector<base::Place> places_;
};

/// Takes changes to a stored relation straight to the transaction. Those to a system relation are
/// made to a copy of its tuples, which `finish` turns into changes to the catalog.
class Sink {
 public:
  Sink(const Origin& origin, const Context& context, table::Transaction& transaction)
      : id_{origin.relation.heading->id},
        system_{origin.relation.system},
        context_{context},
        transaction_{transaction} {
    transaction.act_for(origin.delegate);
    if (context.settings.has(Settings::kDuplicates)) transaction.drop_duplicates();
    if (system_ != nullptr) after_ = before_ = system_->read(context);
  }

  std::size_t insert(value::Columns tuples) {
    if (system_ == nullptr) return transaction_.insert(id_, std::move(tuples)).size();
    table::Block added{{}, std::move(tuples)};
    while (added.size() < added.columns.front().size())
      added.ids.push(static_cast<value::Word>(after_.size() + added.size() + 1));
    after_.append(added);
    return added.size();
  }

  void update(table::RowIds ids, const table::ColumnList& columns, const value::Columns& values) {
    if (system_ == nullptr) return transaction_.update(id_, ids, columns, values);
    for (std::size_t at = 0; at < columns.size(); ++at) {
      for (std::size_t row = 0; row < ids.size(); ++row) {
        after_.columns[columns[at]].erase(position_of(ids[row]), 1);
        after_.columns[columns[at]].insert(position_of(ids[row]), values[at], row);
      }
    }
  }

  void erase(table::RowIds ids) {
    if (system_ == nullptr) return transaction_.erase(id_, ids);
    for (const value::Word id : ids) after_.erase(position_of(id), 1);
  }

  void finish() {
    if (system_ != nullptr && (after_.ids != before_.ids || after_.columns != before_.columns))
      system_->write(context_, transaction_, before_, after_);
  }

 private:
  std::size_t position_of(value::Word id) const {
    return static_cast<std::size_t>(std::ranges::lower_bound(after_.ids.words(), id) -
                                    after_.ids.words().begin());
  }

  table::ObjectId id_;
  const SystemRelation* system_;
  const Context& context_;
  table::Transaction& transaction_;
  table::Block before_;
  table::Block after_;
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
std::uint64_t change_tuples(const Query& query, Scope& scope, Context& context,
                            const Expression& id, std::vector<Expression> values, Change change) {
  values.push_back(id);
  query::Plan plan = plan_for(query, scope, values);
  if (!scope.has_one_variable()) plan = query::make_plan(query::Sort{std::move(plan), {{id}}});
  query::Stream rows = context.run("ROOT", plan, std::move(values));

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

std::uint64_t perform(const Append& command, Context& context, table::Transaction& transaction) {
  const std::vector<Variable> named{{command.relation, Range{command.relation, command.relation}}};
  Translation target{context, named};
  Translation translation{context, command.query.variables};
  Scope scope{translation};
  Assignments assignments{*target.relation_of(0).heading, command.query.targets, scope};
  const Scope::Destination destination =
      Scope{target}.destination(0, Scope::Change::append, assignments.columns());
  assignments.redirect(destination);
  assignments.add_defaults();
  const query::Plan plan = plan_for(command.query, scope, assignments.values());
  query::Stream rows = context.run("ROOT", plan, assignments.values());

  Sink sink{destination.origin, context, transaction};
  std::uint64_t count = 0;
  while (const value::ColumnRefs* columns = rows.next()) {
    value::Columns tuples(columns->size());
    for (std::size_t at = 0; at < tuples.size(); ++at)
      tuples[assignments.columns()[at]] = assignments.convert(at, *(*columns)[at], context);
    count += sink.insert(std::move(tuples));
  }
  sink.finish();
  return count;
}

std::uint64_t perform(const Replace& command, Context& context, table::Transaction& transaction) {
  Translation translation{context, command.query.variables};
  Scope scope{translation};
  Assignments assignments{scope.relation_of(0), command.query.targets, scope};
  const Scope::Destination destination =
      scope.destination(0, Scope::Change::replace, assignments.columns());
  assignments.redirect(destination);
  Sink sink{destination.origin, context, transaction};
  const std::uint64_t count =
      change_tuples(command.query, scope, context, destination.tuple_id, assignments.values(),
                    [&](table::RowIds ids, value::Columns& values) {
                      for (std::size_t at = 0; at < values.size(); ++at)
                        values[at] = assignments.convert(at, values[at], context);
                      sink.update(ids, assignments.columns(), values);
                    });
  sink.finish();
  return count;
}

std::uint64_t perform(const Delete& command, Context& context, table::Transaction& transaction) {
  Translation translation{context, command.query.variables};
  Scope scope{translation};
  const Scope::Destination destination = scope.destination(0, Scope::Change::remove, {});
  Sink sink{destination.origin, context, transaction};
  const std::uint64_t count =
      change_tuples(command.query, scope, context, destination.tuple_id, {},
                    [&](table::RowIds ids, const value::Columns&) { sink.erase(ids); });
  sink.finish();
  return count;
}

std::uint64_t perform(const Truncate& command, Context& context, table::Transaction& transaction) {
  std::set<const table::Table*> done;
  std::uint64_t count = 0;
  for (const ObjectName& name : command.relations) {
    const table::Table& relation = find_stored(context, name, "be truncated");
    if (relation.owner != context.delegate)
      table::require_owner(context.view, relation, "truncate");
    if (!done.insert(&relation).second) continue;
    transaction.act_for(relation.owner);
    count += transaction.erase_all(context.view, relation.id);
  }
  return count;
}

}  // namespace reliquary::machine
