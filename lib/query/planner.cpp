#include "query/planner.h"

#include <algorithm>

#include "base/overloaded.h"
#include "query/join_order.h"

namespace reliquary::query {
namespace {

constexpr double kRowsInGroup = 10;

void add_aggregate_slots(const Group& group, Slots& slots) {
  for (const auto& [slot, aggregate] : group.aggregates) slots.insert(slot);
}

Planned plan_sort(const table::View& view, const Sort& it, const Slots& needed) {
  Slots read = needed;
  for (const SortKey& key : it.keys) collect_slots(key.value, read);
  Planned input = plan_query(view, it.input, read);
  return described(sort({std::move(input.source), needed}, it.keys, view.memory),
                   {.method = "sort", .estimate = input.step.estimate, .inputs = {input.step}});
}

Planned plan_concatenation(const table::View& view, const Concatenation& it) {
  Step step{.method = "concatenate"};
  std::vector<OperatorPtr> sources;
  for (const auto& [plan, values] : it.inputs) {
    Slots read;
    for (const Expression& value : values) collect_slots(value, read);
    Planned input = plan_query(view, plan, read);
    step.estimate += input.step.estimate;
    step.inputs.push_back(std::move(input.step));
    sources.push_back(std::move(input.source));
  }
  return described(concatenation(std::move(sources), it), std::move(step));
}

}  // namespace

Slots slots_of(const Plan& plan) {
  Slots slots;
  base::match(
      plan->form,
      [&](const Scan& it) {
        for (const auto& [slot, column] : it.columns) slots.insert(slot);
      },
      [&](const Select& it) {
        for (const Plan& input : it.inputs) slots.merge(slots_of(input));
        for (const Lookup& lookup : it.lookups) add_aggregate_slots(lookup.groups, slots);
      },
      [&](const Group& it) {
        slots.insert(it.key_slots.begin(), it.key_slots.end());
        add_aggregate_slots(it, slots);
      },
      [&](const Sort& it) { slots = slots_of(it.input); },
      [&](const Concatenation& it) { slots.insert(it.slots.begin(), it.slots.end()); });
  return slots;
}

Planned plan_group(const table::View& view, const Group& it) {
  Slots read;
  for (const Expression& key : it.keys) collect_slots(key, read);
  for (const auto& [slot, aggregate] : it.aggregates) collect_slots(aggregate.operand, read);
  Planned input = plan_query(view, it.input, read);
  const double groups = it.keys.empty() ? 1 : std::max(1.0, input.step.estimate / kRowsInGroup);
  return described(group(std::move(input.source), it, view.memory),
                   {.method = "group", .estimate = groups, .inputs = {input.step}});
}

Planned plan_query(const table::View& view, const Plan& plan, const Slots& needed) {
  return base::match(
      plan->form, [&](const Scan&) { return plan_select(view, Select{{plan}}, needed); },
      [&](const Select& it) { return plan_select(view, it, needed); },
      [&](const Group& it) { return plan_group(view, it); },
      [&](const Sort& it) { return plan_sort(view, it, needed); },
      [&](const Concatenation& it) { return plan_concatenation(view, it); });
}

}  // namespace reliquary::query
