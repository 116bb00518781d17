#include "machine/scope.h"

#include <algorithm>
#include <array>

#include "base/error.h"
#include "base/names.h"
#include "base/overloaded.h"
#include "machine/encodings.h"
#include "machine/functions.h"
#include "machine/literals.h"
#include "machine/lookup.h"
#include "query/arithmetic.h"
#include "query/stream.h"

namespace reliquary::machine {
namespace {

using base::Error;
using base::Fault;
using query::Expression;
using value::Type;

// These enumerations of the machine's list their members in the same order as the engine's.
query::Arithmetic arithmetic_of(Operator op) { return static_cast<query::Arithmetic>(op); }
query::Comparison comparison_of(Operator op) {
  return static_cast<query::Comparison>(static_cast<int>(op) - static_cast<int>(Operator::equal));
}
query::Aggregate::Function function_of(Aggregate::Kind kind) {
  return static_cast<query::Aggregate::Function>(kind);
}

/// Adds the variables of `nodes`. False if they hold an aggregate, or an attribute with no
/// variable.
bool collect_variables(const std::vector<Node>& nodes, std::set<std::size_t>& variables) {
  return std::ranges::all_of(nodes, [&](const Node& node) {
    return base::match(
        node.form,
        [&](const Attribute& it) { return it.variable && (variables.insert(*it.variable), true); },
        [](const Literal&) { return true; },
        [&](const Operation& it) { return collect_variables(it.operands, variables); },
        [&](const Function& it) { return collect_variables(it.arguments, variables); },
        [](const Aggregate&) { return false; });
  });
}

/// An aggregate over nothing is zero or blank, where its type has such a thing.
Expression with_default(const Expression& result) {
  return result->type.is_temporal() ? result : query::or_zero(result);
}

}  // namespace

const Literal* Scope::as_literal(const Node& node) const {
  const auto* literal = std::get_if<Literal>(&node.form);
  return literal != nullptr ? &context_.resolve(*literal) : nullptr;
}

Expression Scope::bind_attribute(const Attribute& attribute, const base::Place& place) {
  const Name name{attribute.name, place};
  if (attribute.variable && names_tuple_id(relation_of(*attribute.variable), name.text))
    return column(*attribute.variable, query::Scan::kRowId);
  if (attribute.variable)
    return column(*attribute.variable, find_attribute(relation_of(*attribute.variable), name));
  std::optional<std::size_t> owner;
  for (const auto& [variable, known] : sources_) {
    if (!base::find_name(base::names_of(relation_of(variable).columns), name.text)) continue;
    if (owner)
      throw Error{Fault::syntax, "more than one variable has {}; say which",
                  base::quote(name.text)};
    owner = variable;
  }
  if (!owner && sources_.size() == 1) owner = sources_.begin()->first;
  if (!owner)
    throw Error{Fault::not_found, "{} is neither a target nor an attribute of this query",
                base::quote(name.text)};
  return bind_attribute({owner, attribute.name}, place);
}

Expression Scope::bind(const Node& node, const std::optional<Type>& meets) {
  return base::at_place(node.place, [&] {
    return base::match(
        node.form, [&](const Attribute& it) { return bind_attribute(it, node.place); },
        [&](const Literal& it) { return constant_of(context_.resolve(it), meets); },
        [&](const Operation& it) { return bind_operation(it); },
        [&](const Function& it) {
          return call_function(it, context_, [this](const Node& argument, const auto& type) {
            return bind(argument, type);
          });
        },
        [&](const Aggregate& it) {
          return with_default(it.by.empty() ? work_out(it) : bind_aggregate(it));
        });
  });
}

std::vector<NamedExpression> Scope::bind(const Target& target, const std::optional<Type>& meets) {
  if (target.name) return {{*target.name, bind(target.value, meets)}};
  const std::size_t variable = std::get<Attribute>(target.value.form).variable.value_or(0);
  const table::Table& relation = relation_of(variable);
  std::vector<NamedExpression> all;
  for (const std::size_t position : relation.all_columns()) {
    all.push_back(
        {{relation.columns[position].name, target.value.place}, column(variable, position)});
  }
  return all;
}

Expression Scope::bind_operation(const Operation& operation) {
  if (operation.op >= Operator::equal)
    throw Error{Fault::wrong_type, "a qualification cannot be used as a value"};
  Expression first = bind(operation.operands.front(), Type::integer());
  if (operation.op == Operator::negate) return query::negate(std::move(first));
  return query::arithmetic(arithmetic_of(operation.op), std::move(first),
                           bind(operation.operands.back(), Type::integer()),
                           context_.settings.tolerance());
}

Expression Scope::BoundAggregate::result_in(query::Slot slot) const {
  Expression result = query::reference(slot, aggregate.type());
  return reordered ? from_ebcdic_order(std::move(result), *reordered) : result;
}

Scope::BoundAggregate Scope::bind_operand(const Aggregate& aggregate) {
  const Expression operand = bind(aggregate.operand.front());
  const bool orders =
      aggregate.kind == Aggregate::Kind::min || aggregate.kind == Aggregate::Kind::max;
  BoundAggregate bound{{function_of(aggregate.kind), orders ? context_.in_order(operand) : operand,
                        aggregate.unique, context_.settings.tolerance()}};
  if (bound.aggregate.operand != operand) bound.reordered = operand->type;
  for (const Node& qualification : aggregate.where) restrict_to(qualification);
  return bound;
}

Expression Scope::work_out(const Aggregate& aggregate) {
  static constexpr std::array kPieces{"AOPCNT", "AOPANY", "AOPSUM", "AOPAVG",
                                      "AOPMIN", "AOPMAX", "AOPONE"};
  Scope inner{translation_};
  const query::Slot slot = context_.new_slot();
  const BoundAggregate bound = inner.bind_operand(aggregate);
  const Expression result = bound.result_in(slot);
  query::Group group{.aggregates = {{slot, bound.aggregate}}};
  inner.complete(group);
  query::Stream stream = context_.run(kPieces.at(static_cast<std::size_t>(aggregate.kind)),
                                      query::make_plan(std::move(group)), {result});
  return query::constant(*stream.next()->front(), result->type);
}

Scope::Family& Scope::family_for(const Aggregate& aggregate) {
  Family family{std::make_unique<Scope>(translation_)};
  for (const Node& node : aggregate.by) family.lookup.keys.push_back(bind(node));
  if (std::set<std::size_t> variables; aggregate.where.empty() &&
                                       collect_variables(aggregate.operand, variables) &&
                                       collect_variables(aggregate.by, variables)) {
    std::set<std::size_t>& identities = family.whole_variables.emplace();
    for (const std::size_t variable : variables)
      identities.insert(translation_.identity_of(variable));
    for (Family& known : families_) {
      if (known.whole_variables == family.whole_variables &&
          std::ranges::equal(known.lookup.keys, family.lookup.keys, query::same)) {
        return known;
      }
    }
  }
  for (const Node& node : aggregate.by) {
    family.lookup.groups.keys.push_back(family.inner->bind(node));
    family.lookup.groups.key_slots.push_back(context_.new_slot());
  }
  return families_.emplace_back(std::move(family));
}

Expression Scope::bind_aggregate(const Aggregate& aggregate) {
  if (aggregate.kind == Aggregate::Kind::once)
    throw Error{Fault::syntax, "once cannot have a by-list"};
  Family& family = family_for(aggregate);
  const BoundAggregate bound = family.inner->bind_operand(aggregate);
  return bound.result_in(
      family.lookup.groups.aggregates.emplace_back(context_.new_slot(), bound.aggregate).first);
}

void Scope::restrict_to(const Node& qualification) {
  conditions_.push_back(bind_condition(qualification));
}

query::Condition Scope::bind_condition(const Node& node) {
  const auto* operation = std::get_if<Operation>(&node.form);
  if (operation == nullptr || operation->op < Operator::equal) {
    throw Error{Fault::wrong_type, "this is a value, where a comparison is needed"}.at(node.place);
  }
  if (operation->op < Operator::conjunction)
    return base::at_place(node.place, [&] { return bind_comparison(*operation); });
  std::vector<query::Condition> parts;
  for (const Node& operand : operation->operands) parts.push_back(bind_condition(operand));
  if (operation->op == Operator::negation) return query::negate(std::move(parts.front()));
  if (operation->op == Operator::conjunction) return {query::All{std::move(parts)}};
  return {query::Any{std::move(parts)}};
}

query::Condition Scope::bind_comparison(const Operation& operation) {
  // A literal is bound second, since what it means can depend on what it meets.
  const auto flexibility = [&](const Node& node) {
    return as_literal(node) != nullptr ? static_cast<int>(as_literal(node)->kind) : -1;
  };
  const bool swapped =
      flexibility(operation.operands.front()) > flexibility(operation.operands.back());
  const Node& second = operation.operands[swapped ? 0 : 1];
  Expression a = bind(operation.operands[swapped ? 1 : 0]);

  const Literal* literal = as_literal(second);
  if (literal != nullptr &&
      (operation.op == Operator::equal || operation.op == Operator::not_equal)) {
    const bool negated = operation.op == Operator::not_equal;
    if (literal->kind == Literal::Kind::missing) return {query::IsMissing{std::move(a), negated}};
    if (literal->kind == Literal::Kind::string) {
      query::Pattern pattern =
          base::at_place(second.place, [&] { return query::Pattern{literal->text}; });
      if (!pattern.is_plain()) {
        query::Condition matches = query::match(std::move(a), std::move(pattern));
        return negated ? query::negate(std::move(matches)) : matches;
      }
    }
  }
  const bool is_missing = literal != nullptr && literal->kind == Literal::Kind::missing;
  Expression b = bind(second, is_missing ? std::nullopt : std::optional{a->type});
  if (swapped) std::swap(a, b);
  if (operation.op > Operator::not_equal && a->type.kind == b->type.kind) {
    a = context_.in_order(a);
    b = context_.in_order(b);
  }
  return query::compare(comparison_of(operation.op), std::move(a), std::move(b));
}

}  // namespace reliquary::machine
