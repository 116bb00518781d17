#include <algorithm>

#include "machine/scope.h"
#include "machine/stored_tree.h"
#include "machine/transact.h"

// What a scope's variables range over: relations, the dictionary, and views.

namespace reliquary::machine {
namespace {

using base::Error;
using base::Fault;
using query::Expression;
using query::Scan;

constexpr std::size_t kMostViewsOpen = 32;
constexpr std::size_t kMostSources = 1000;

table::ObjectId hinted_index(const table::Table& relation, const Range& range) {
  if (range.index.value_or(-1) == -1) return {};
  for (const table::Index& index : relation.indexes) {
    if (index_number(relation, index.id) == range.index) return index.id;
  }
  throw Error{Fault::not_found, "{} has no index {}", relation.name, range.index.value_or(0)}.at(
      range.variable.place);
}

bool holds_aggregate(std::vector<Target> targets) {
  bool found = false;
  Query query{.targets = std::move(targets)};
  TreeVisitor{.on_node = [&](Node& node) {
    found = found || std::holds_alternative<Aggregate>(node.form);
  }}.walk(query);
  return found;
}

}  // namespace

Scope::Source& Scope::source(std::size_t variable) {
  const std::size_t identity = translation_.identity_of(variable);
  const auto [entry, is_new] = sources_.try_emplace(identity);
  Source& it = entry->second;
  if (!is_new) return it;
  if (++context_.sources > kMostSources)
    throw Error{Fault::limit, "with its views, this has more than {} variables", kMostSources};
  const Object& relation = translation_.relation_of(variable);
  const Range* range = translation_.range_of(variable);
  if (relation.definition != nullptr && range != nullptr && (range->index || range->order)) {
    throw Error{Fault::refused, "a view cannot be given a plan"}.at(range->variable.place);
  }
  relation.definition != nullptr ? expand_view(it, *relation.definition)
                                 : prepare_scan(it, variable);
  for (const query::Slot slot : query::slots_of(it.input())) variable_of_[slot] = identity;
  return it;
}

void Scope::prepare_scan(Source& source, std::size_t variable) {
  const Object& relation = translation_.relation_of(variable);
  const query::Slot id = context_.new_slot();
  source.scan = {relation.heading->id, {{id, Scan::kRowId}}, translation_.delegate()};
  source.whole = {relation, Scan::kRowId, id, translation_.delegate()};
  if (const Range* range = translation_.range_of(variable);
      range != nullptr && (range->index || range->order)) {
    source.scan.index = hinted_index(*relation.heading, *range);
    source.scan.order = range->order;
  }
  if (relation.system == nullptr) return;
  source.scan.name = relation.heading->name;
  source.scan.supply = [&context = context_, relation](const table::ColumnList& wanted) {
    return relation.system->read != nullptr ? relation.system->read(context)
                                            : read_log(context, relation.log, wanted);
  };
}

void Scope::expand_view(Source& source, const table::Definition& view) {
  if (++context_.views_open > kMostViewsOpen)
    throw Error{Fault::limit, "views may nest at most {} deep", kMostViewsOpen};
  const Query query = std::get<Retrieve>(decode_steps(view.body).at(0)).query;
  Translation translation{context_, query.variables, view.heading.owner};
  Scope inner{translation};
  for (const Target& target : query.targets) {
    for (NamedExpression& bound : inner.bind(target))
      source.attributes.push_back(std::move(bound.value));
  }
  if (query.where) inner.restrict_to(*query.where);
  std::vector<Expression*> uses;
  for (Expression& attribute : source.attributes) uses.push_back(&attribute);
  source.plan = inner.plan(uses);
  --context_.views_open;

  source.has_aggregate = holds_aggregate(query.targets);
  source.is_qualified = query.where.has_value();
  for (const auto& [variable, below] : inner.sources_) {
    source.has_aggregate |= below.has_aggregate;
    source.is_qualified |= below.is_qualified;
    if (inner.sources_.size() == 1 && below.whole &&
        query::slots_of(source.plan).contains(below.whole->tuple_id))
      source.whole = below.whole;
  }
  origins_.merge(inner.origins_);
}

Expression Scope::column(std::size_t variable, std::size_t position) {
  const Object& relation = translation_.relation_of(variable);
  Source& it = source(variable);
  if (position == Scan::kRowId) {
    if (it.plan || !it.whole) throw Error{Fault::not_found, "a view has no tuple ids"};
    require(context_, table::Right::read, relation, {0}, translation_.delegate());
    return query::reference(it.whole->tuple_id, value::Type::integer());
  }
  require(context_, table::Right::read, relation, {position}, translation_.delegate());
  if (it.plan) return it.attributes.at(position);
  const value::Type& type = relation.heading->columns[position].type;
  for (const auto& [slot, scanned] : it.scan.columns) {
    if (scanned == position) return query::reference(slot, type);
  }
  const query::Slot slot = context_.new_slot();
  it.scan.columns[slot] = position;
  variable_of_[slot] = translation_.identity_of(variable);
  origins_.emplace(slot, it.whole.value()).first->second.column = position;
  return query::reference(slot, type);
}

Scope::Destination Scope::destination(std::size_t variable, Change change,
                                      const table::ColumnList& columns) {
  const Object& relation = translation_.relation_of(variable);
  const table::Table& heading = *relation.heading;
  require(context_, table::Right::write, relation,
          change == Change::replace ? columns : heading.all_columns(), translation_.delegate());
  const Source& it = source(variable);
  const auto refuse = [&](std::string_view why) {
    return Error{Fault::refused, "the view {} cannot be changed so: {}", heading.name, why};
  };
  if (it.has_aggregate) throw refuse("it has an aggregate among its targets");
  if (change != Change::replace && !it.whole) throw refuse("it is not over a single variable");
  if (change == Change::append && it.is_qualified)
    throw refuse("it has a qualification, which a new tuple might not meet");

  std::optional<Origin> origin = it.whole;
  table::ColumnList below = columns;
  for (std::size_t at = 0; it.plan && at < columns.size(); ++at) {
    const query::Slot* slot = query::as_slot(it.attributes[columns[at]]);
    if (slot == nullptr || !origins_.contains(*slot))
      throw refuse(heading.columns[columns[at]].name + " is not simply an attribute");
    if (at > 0 && origins_[*slot].tuple_id != origin.value().tuple_id)
      throw refuse("the attributes are of more than one variable");
    origin = origins_[*slot];
    below[at] = origin->column;
    if (std::ranges::count(std::span{below}.first(at), below[at]) > 0)
      throw refuse("two of its attributes are the same one");
  }
  const Object& base = origin.value().relation;
  if (base.system != nullptr && base.system->write == nullptr)
    throw Error{Fault::refused, "the system relation {} cannot be changed", base.heading->name};
  if (it.plan)
    require(context_, table::Right::write, base,
            change == Change::replace ? below : base.heading->all_columns(), origin->delegate);
  return {*origin, std::move(below), query::reference(origin->tuple_id, value::Type::integer())};
}

}  // namespace reliquary::machine
