#include "machine/retrieval.h"

#include "base/error.h"
#include "base/names.h"
#include "machine/scope.h"
#include "machine/transact.h"

namespace reliquary::machine {
namespace {

using query::Expression;

/// Removes duplicates of `outputs`. A sort key that is not one of them could have many values for
/// one result, and the one that comes first is used.
query::Plan distinct(query::Plan input, std::vector<Expression>& outputs,
                     std::vector<query::SortKey>& order, Context& context) {
  using enum query::Aggregate::Function;
  query::Group group{std::move(input), outputs};
  std::vector<query::Replacement> replacements;
  for (Expression& output : outputs) {
    const Expression key =
        query::reference(group.key_slots.emplace_back(context.new_slot()), output->type);
    replacements.push_back({std::exchange(output, key), key});
  }
  for (auto& [value, descending] : order) {
    const auto same_output = std::ranges::find_if(
        replacements, [&value = value](const auto& it) { return query::same(it.from, value); });
    if (same_output != replacements.end()) {
      value = same_output->to;
      continue;
    }
    group.aggregates.emplace_back(context.new_slot(),
                                  query::Aggregate{descending ? greatest : least, value});
    value = query::reference(group.aggregates.back().first, value->type);
  }
  return query::make_plan(std::move(group));
}

void check_audit(const Query& query, const Translation& translation) {
  std::set<std::size_t> logs;
  for (std::size_t variable = 0; variable < query.variables.size(); ++variable) {
    if (translation.relation_of(variable).system == &transact_relation())
      logs.insert(translation.identity_of(variable));
  }
  if (logs.size() != 1)
    throw base::Error{base::Fault::refused,
                      "exactly one variable of an audit must range over a log, such as transact"};
}

}  // namespace

Retrieval Retrieval::of(const Retrieve& command, Context& context) {
  Translation translation{context, command.query.variables};
  if (command.is_audit) check_audit(command.query, translation);
  Scope scope{translation};
  std::vector<value::Field> fields;
  std::vector<Expression> outputs;
  for (const Target& target : command.query.targets) {
    for (auto& [name, value] : scope.bind(target)) {
      fields.push_back({std::move(name.text), value->type});
      outputs.push_back(std::move(value));
    }
  }
  if (command.query.where) scope.restrict_to(*command.query.where);

  std::vector<query::SortKey> order;
  for (const auto& [node, descending] : command.order) {
    const auto* bare = std::get_if<Attribute>(&node.form);
    const auto target = bare != nullptr && !bare->variable
                            ? base::find_name(base::names_of(fields), bare->name)
                            : std::nullopt;
    order.push_back({context.in_order(target ? outputs[*target] : scope.bind(node)), descending});
    if (std::holds_alternative<Literal>(node.form)) {
      throw base::Error{base::Fault::syntax,
                        "a constant gives no order; name a target or an attribute"}
          .at(node.place);
    }
  }

  std::vector<Expression*> uses;
  for (Expression& output : outputs) uses.push_back(&output);
  for (query::SortKey& key : order) uses.push_back(&key.value);
  query::Plan plan = scope.plan(uses);
  if (command.unique) plan = distinct(std::move(plan), outputs, order, context);
  if (!order.empty()) plan = query::make_plan(query::Sort{std::move(plan), std::move(order)});
  return {std::move(fields), context.run("ROOT", plan, std::move(outputs))};
}

std::uint64_t retrieve(const Retrieve& command, Context& context,
                       const exchange::OpenResult& open_result) {
  auto [fields, rows] = Retrieval::of(command, context);
  const auto writer = open_result({std::move(fields)});
  std::uint64_t count = 0;
  while (const value::ColumnRefs* columns = rows.next()) {
    writer->write(*columns);
    count += columns->front()->size();
  }
  writer->finish();
  return count;
}

std::uint64_t retrieve_into(const Retrieve& command, const Name& relation, Context& context,
                            table::Transaction& transaction) {
  auto [fields, rows] = Retrieval::of(command, context);
  table::Table design{.name = relation.text};
  for (auto& [name, type] : fields) design.columns.push_back({std::move(name), type});
  const table::ObjectId id =
      base::at_place(relation.place, [&] { return transaction.create_table(design).id; });
  std::uint64_t count = 0;
  while (const value::ColumnRefs* columns = rows.next()) {
    value::Columns copies;
    for (const value::Column* column : *columns) copies.push_back(*column);
    count += transaction.insert(id, std::move(copies)).size();
  }
  return count;
}

}  // namespace reliquary::machine
