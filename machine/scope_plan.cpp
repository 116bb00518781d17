#include <algorithm>

#include "machine/scope.h"

namespace reliquary::machine {
namespace {

using query::Expression;

bool is_among(const Expression& expression, const std::vector<Expression>& others) {
  return std::ranges::any_of(
      others, [&](const Expression& other) { return query::same(expression, other); });
}

/// Adds the slots that `expression` uses other than inside one of `keys`.
void collect_loose_slots(const Expression& expression, const std::vector<Expression>& keys,
                         query::Slots& slots) {
  if (is_among(expression, keys)) return;
  if (const query::Slot* slot = query::as_slot(expression)) slots.insert(*slot);
  if (const auto* call = std::get_if<query::Call>(&expression->form)) {
    for (const Expression& operand : call->operands) collect_loose_slots(operand, keys, slots);
  }
}

bool overlap(const std::set<std::size_t>& a, const std::set<std::size_t>& b) {
  return std::ranges::find_first_of(a, b) != a.end();
}

}  // namespace

void Scope::complete(query::Group& group) {
  std::vector<Expression*> uses;
  for (Expression& key : group.keys) uses.push_back(&key);
  for (auto& [slot, aggregate] : group.aggregates) uses.push_back(&aggregate.operand);
  group.input = plan(uses);
}

std::optional<std::set<std::size_t>> Scope::variables_in(const Expression& expression) const {
  query::Slots slots;
  query::collect_slots(expression, slots);
  std::set<std::size_t> variables;
  for (const query::Slot slot : slots) {
    if (!variable_of_.contains(slot)) return std::nullopt;
    variables.insert(variable_of_.at(slot));
  }
  return variables;
}

std::vector<Scope::Grouping> Scope::find_groupings(const std::vector<Expression*>& uses) const {
  // By-expressions that share a variable stand or fall together.
  std::vector<Grouping> groupings;
  std::vector<Expression> keys;
  for (const Family& family : families_) {
    for (const Expression& key : family.lookup.keys) {
      auto variables = variables_in(key);
      if (!variables || variables->empty() || is_among(key, keys)) continue;
      Grouping joined{std::move(*variables), {keys.emplace_back(key)}};
      std::erase_if(groupings, [&](const Grouping& other) {
        if (!overlap(other.variables, joined.variables)) return false;
        joined.variables.insert(other.variables.begin(), other.variables.end());
        joined.keys.insert(joined.keys.begin(), other.keys.begin(), other.keys.end());
        return true;
      });
      groupings.push_back(std::move(joined));
    }
  }
  query::Slots loose;
  for (const Expression* use : uses) collect_loose_slots(*use, keys, loose);
  for (const query::Slot slot : loose) {
    if (!variable_of_.contains(slot)) continue;
    std::erase_if(groupings, [&](const Grouping& grouping) {
      return grouping.variables.contains(variable_of_.at(slot));
    });
  }
  return groupings;
}

query::Plan Scope::range_over(const Grouping& grouping,
                              std::vector<query::Replacement>& replacements) {
  const auto use_slots = [&](const std::vector<Expression>& keys, const query::Group& group) {
    for (std::size_t at = 0; at < keys.size(); ++at) {
      replacements.push_back({keys[at], query::reference(group.key_slots[at], keys[at]->type)});
    }
  };
  // A family over the same tuples and keys has these very groups, and saves a pass over the data.
  for (auto family = families_.begin(); family != families_.end(); ++family) {
    auto& [keys, groups] = family->lookup;
    if (family->whole_variables != grouping.variables ||
        !std::ranges::is_permutation(keys, grouping.keys, query::same))
      continue;
    use_slots(keys, groups);
    query::Plan plan = query::make_plan(std::move(groups));
    families_.erase(family);
    return plan;
  }
  query::Select tuples;
  for (const std::size_t variable : grouping.variables)
    tuples.inputs.push_back(source(variable).input());
  query::Group group{query::make_plan(std::move(tuples)), grouping.keys};
  while (group.key_slots.size() < group.keys.size()) group.key_slots.push_back(context_.new_slot());
  use_slots(grouping.keys, group);
  return query::make_plan(std::move(group));
}

query::Plan Scope::plan(const std::vector<Expression*>& uses) {
  const auto all_uses = [&] {
    std::vector<Expression*> all = uses;
    for (query::Condition& condition : conditions_) {
      query::for_each_expression(condition,
                                 [&](Expression& expression) { all.push_back(&expression); });
    }
    for (Family& family : families_) {
      for (Expression& key : family.lookup.keys) all.push_back(&key);
    }
    return all;
  };
  for (Family& family : families_) family.inner->complete(family.lookup.groups);

  query::Select select;
  std::set<std::size_t> grouped;
  std::vector<query::Replacement> replacements;
  for (const Grouping& grouping : find_groupings(all_uses())) {
    select.inputs.push_back(range_over(grouping, replacements));
    grouped.insert(grouping.variables.begin(), grouping.variables.end());
  }
  for (const auto& [variable, known] : sources_) {
    if (!grouped.contains(variable)) select.inputs.push_back(known.input());
  }
  for (Expression* use : all_uses()) *use = query::replace(*use, replacements);
  select.conditions = std::move(conditions_);
  for (Family& family : families_) select.lookups.push_back(std::move(family.lookup));
  return query::make_plan(std::move(select));
}

}  // namespace reliquary::machine
