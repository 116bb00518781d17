#include "mrds/binder.h"

#include <algorithm>

#include "base/overloaded.h"
#include "mrds/data_base.h"
#include "mrds/errors.h"
#include "mrds/functions.h"
#include "mrds/model.h"
#include "query/evaluate.h"
#include "table/tree_cursor.h"
#include "value/key.h"

namespace reliquary::mrds {
namespace {

using query::Aggregate;
using query::Comparison;
using query::Expression;
using query::Slot;
using value::Type;

constexpr std::size_t kIdBytes = 8;
const Type kIdentities = Type::bytes(value::kMaxLength, value::Tail::kept);

value::Column join_ids(const query::Operands& in) {
  value::Column out{value::Layout::strings};
  for (std::size_t row = 0; row < in.rows(); ++row) {
    for (const value::Column* ids : in.columns)
      base::append_big_endian(out.open_string(), static_cast<std::uint64_t>(ids->word(row)),
                              kIdBytes);
    out.end_string();
  }
  return out;
}

value::Column join_as_key(const query::Operands& in) {
  value::Column out{value::Layout::strings};
  for (std::size_t row = 0; row < in.rows(); ++row) {
    for (std::size_t at = 0; at < in.columns.size(); ++at)
      value::append_key(out.open_string(), in[at], row, in.type(at).filler());
    out.end_string();
  }
  return out;
}

Expression small_number(value::Word number) {
  value::Column column;
  column.push(number);
  return query::constant(std::move(column), Type::integer());
}

std::size_t find_variable(std::span<const Variable> variables, const base::Token& name) {
  const auto found = std::ranges::find(variables, name.text, &Variable::name);
  if (found != variables.end()) return static_cast<std::size_t>(found - variables.begin());
  throw failure(mrds_error_undef_var, "there is no tuple variable {}{}", base::quote(name.text),
                base::suggest(base::names_of(variables), name.text))
      .at(name.place);
}

/// What is shared by the blocks of one selection.
struct Binding {
  Values values;
  const Surroundings& surroundings;
  Slot last_slot;

  Slot new_slot() { return last_slot = last_slot.next(); }

  /// Makes `it` the distinct rows of its values, with `aggregates` for each.
  std::vector<Expression> group(Bound& it, const std::vector<Aggregate>& aggregates) {
    query::Group groups{it.plan, it.values};
    for (Expression& value : it.values)
      value = query::reference(groups.key_slots.emplace_back(new_slot()), value->type);
    std::vector<Expression> results;
    for (const Aggregate& aggregate : aggregates)
      results.push_back(query::reference(
          groups.aggregates.emplace_back(new_slot(), aggregate).first, aggregate.type()));
    it.plan = query::make_plan(std::move(groups));
    return results;
  }
};

class BlockBinder {
 public:
  BlockBinder(const SelectBlock& block, Binding& binding) : block_{block}, binding_{binding} {
    for (const Range& range : block.ranges)
      base::at_place(range.relation.place, [&] { add_variable(range); });
    bound_.chosen = choose(block.items, bound_.variables);
    bound_.prints_order = block.prints_order;
  }

  Bound bind(bool needs_values) && {
    query::Select select;
    if (block_.where) select.conditions.push_back(condition(*block_.where));
    for (const Chosen& it : bound_.chosen) {
      is_used_[it.variable] = true;
      if (needs_values) bound_.values.push_back(column(it.variable, it.column));
    }
    std::vector<Expression> ids;
    for (std::size_t variable = 0; variable < scans_.size(); ++variable) {
      const base::Token& name = block_.ranges[variable].variable;
      if (!is_used_[variable])
        throw failure(mrds_error_no_tuple_effect, "{} is neither selected nor compared", name.text)
            .at(name.place);
      if (needs_values || variable == bound_.chosen.front().variable)
        ids.push_back(column(variable, query::Scan::kRowId));
      select.inputs.push_back(query::make_plan(std::move(scans_[variable])));
    }
    bound_.identity = ids.size() == 1 ? ids.front() : query::call(kIdentities, {join_ids, ids});
    bound_.plan = query::make_plan(std::move(select));
    return std::move(bound_);
  }

 private:
  void add_variable(const Range& range) {
    const table::View& view =
        range.temporary ? binding_.surroundings.temporaries() : binding_.surroundings.view;
    const table::Table* relation = nullptr;
    if (range.temporary) {
      const std::string index = std::to_string(
          binding_.values[range.temporary->number]->to_index(mrds_error_bad_temp_rel_val));
      const auto found = std::ranges::find(view.catalog->tables, index, &table::Table::name);
      if (found == view.catalog->tables.end())
        throw failure(mrds_error_undef_temp_rel, "there is no temporary relation {}", index);
      relation = &*found;
    } else {
      relation = bound_.relations.emplace_back(&find_relation(*view.catalog, range.relation.text));
    }
    bound_.variables.push_back({range.variable.text, relation, range.temporary.has_value()});
    query::Scan& scan =
        scans_.emplace_back(query::Scan{.table = relation->id, .name = range.variable.text});
    if (range.temporary) scan.elsewhere = &view;
    if (block_.keeps_order) scan.order = static_cast<int>(scans_.size());
    is_used_.push_back(false);
  }

  Expression column(std::size_t variable, std::size_t position) {
    const auto [known, is_new] = slots_.try_emplace({variable, position});
    if (is_new) scans_[variable].columns[known->second = binding_.new_slot()] = position;
    is_used_[variable] = true;
    return query::reference(known->second,
                            position == query::Scan::kRowId
                                ? Type::integer()
                                : bound_.variables[variable].relation->columns[position].type);
  }

  /// The attribute, and its values as they are stored.
  std::pair<const table::Column*, Expression> attribute(const AttributeName& name) {
    const std::size_t variable = find_variable(bound_.variables, name.variable);
    const table::Table& relation = *bound_.variables[variable].relation;
    const std::size_t position = find_attribute(relation, name.attribute);
    return {&relation.columns[position], column(variable, position)};
  }

  const Datum* constant_in(const Operand& operand) const {
    const auto* placeholder = std::get_if<Placeholder>(&operand.form);
    return placeholder != nullptr ? binding_.values[placeholder->number]
                                  : std::get_if<Datum>(&operand.form);
  }

  /// As users see it.
  Expression value_of(const Operand& operand) {
    const auto all_of = [&](const std::vector<Operand>& operands) {
      std::vector<Expression> values;
      for (const Operand& each : operands) values.push_back(value_of(each));
      return values;
    };
    return base::at_place(operand.place, [&] {
      return base::match(
          operand.form,
          [&](const AttributeName& it) {
            const auto [which, stored] = attribute(it);
            return decoded(*which, stored);
          },
          [&](const FunctionCall& it) {
            return apply_function(it.name.text, all_of(it.arguments),
                                  binding_.surroundings.functions);
          },
          [&](const Calculation& it) {
            const std::vector<Expression> both = all_of(it.operands);
            return calculate(it.operation, both[0], both[1]);
          },
          [&](const auto&) {
            return query::constant(constant_in(operand)->value, constant_in(operand)->type);
          });
    });
  }

  /// Attributes are compared with each other, and with constants, as they are stored.
  Expression side(const Operand& it, const Operand& other) {
    const auto plain_attribute = [](const Operand& operand) {
      return operand.is_bracketed ? nullptr : std::get_if<AttributeName>(&operand.form);
    };
    const auto plain_constant = [&](const Operand& operand) {
      return operand.is_bracketed ? nullptr : constant_in(operand);
    };
    if (plain_attribute(it) != nullptr &&
        (plain_attribute(other) != nullptr || plain_constant(other) != nullptr))
      return attribute(*plain_attribute(it)).second;
    if (plain_constant(it) == nullptr || plain_attribute(other) == nullptr) return value_of(it);
    const table::Column& met = *attribute(*plain_attribute(other)).first;
    if (met.procedures.encode.empty()) return value_of(it);
    return base::at_place(
        it.place, [&] { return query::constant(encode(met, *plain_constant(it)), met.type); });
  }

  query::Condition comparison(const Term& term) {
    bool is_known = true;
    for (const Operand* it : {&term.left, &term.right})
      is_known &= !std::holds_alternative<Placeholder>(it->form) || constant_in(*it) != nullptr;
    if (is_known) {
      return base::at_place(term.right.place, [&] {
        Expression left = side(term.left, term.right);
        return mrds::compare(term.comparison, std::move(left), side(term.right, term.left));
      });
    }
    for (const Operand* it : {&term.left, &term.right}) {
      if (!std::holds_alternative<Placeholder>(it->form)) value_of(*it);
    }
    return {query::All{}};
  }

  query::Condition condition(const Qualifier& qualifier) {
    query::Condition plain = base::match(
        qualifier.form, [&](const Term& it) { return comparison(it); },
        [&](const Junction& it) {
          std::vector<query::Condition> parts;
          for (const Qualifier& part : it.parts) parts.push_back(condition(part));
          return it.needs_all ? query::Condition{query::All{std::move(parts)}}
                              : query::Condition{query::Any{std::move(parts)}};
        });
    return qualifier.is_negated ? query::negate(std::move(plain)) : plain;
  }

  const SelectBlock& block_;
  Binding& binding_;
  Bound bound_;
  std::vector<query::Scan> scans_;
  std::vector<bool> is_used_;
  std::map<std::pair<std::size_t, std::size_t>, Slot> slots_;
};

/// Whether every variable's whole key is selected.
bool has_no_duplicates(const Bound& it) {
  std::set<std::pair<std::size_t, std::size_t>> selected;
  for (const Chosen& each : it.chosen) selected.emplace(each.variable, each.column);
  for (std::size_t variable = 0; variable < it.variables.size(); ++variable) {
    const table::Index* key = key_of(*it.variables[variable].relation);
    const auto is_selected = [&](std::size_t column) {
      return selected.contains({variable, column});
    };
    if (key == nullptr || !key->primary || !it.variables[variable].relation->forms.empty() ||
        !std::ranges::all_of(key->columns, is_selected))
      return false;
  }
  return true;
}

void check_compatible(const Bound& left, const Bound& right) {
  if (left.chosen.size() != right.chosen.size())
    throw failure(mrds_error_block_sel_incons, "one side selects {}, and the other {}",
                  base::count_of(left.chosen.size(), "attribute"), right.chosen.size());
  for (std::size_t at = 0; at < left.chosen.size(); ++at) {
    const table::Column& a = *left.chosen[at].attribute;
    const table::Column& b = *right.chosen[at].attribute;
    const bool is_foreign = domain_name(a).empty() || domain_name(b).empty();
    if (a.type != b.type || (!is_foreign && domain_name(a) != domain_name(b)))
      throw failure(mrds_error_block_dom_incons, "{} and {} are not of the same domain", a.name,
                    b.name);
  }
}

/// The rows of both sides are marked 0 or 1, and grouped.
Bound bind_set(const SelectSet& set, Binding& binding) {
  if (const auto* block = std::get_if<SelectBlock>(&set.form)) {
    if (block->keeps_duplicates)
      throw failure(mrds_error_no_dups_for_set_oper, "-dup cannot go with set operators")
          .at(block->items.front().variable.place);
    return BlockBinder{*block, binding}.bind(true);
  }
  const auto& operation = std::get<SetOperation>(set.form);
  Bound it = bind_set(operation.operands[0], binding);
  Bound right = bind_set(operation.operands[1], binding);
  base::at_place(operation.place, [&] { check_compatible(it, right); });
  it.relations.insert(it.relations.end(), right.relations.begin(), right.relations.end());
  it.prints_order |= right.prints_order;
  it.values.push_back(small_number(0));
  right.values.push_back(small_number(1));
  query::Concatenation both{{{it.plan, it.values}, {right.plan, right.values}}};
  for (Expression& value : it.values)
    value = query::reference(both.slots.emplace_back(binding.new_slot()), value->type);
  it.plan = query::make_plan(std::move(both));
  const Expression side = it.values.back();
  it.values.pop_back();
  const std::vector<Expression> sides = binding.group(
      it, {{Aggregate::Function::least, side}, {Aggregate::Function::greatest, side}});
  if (operation.operation != SetOperation::Operator::set_union) {
    const bool needs_both = operation.operation == SetOperation::Operator::intersection;
    it.plan = query::make_plan(query::Select{
        {it.plan},
        {query::compare(Comparison::equal, sides[0], small_number(0)),
         query::compare(Comparison::equal, sides[1], small_number(needs_both ? 1 : 0))}});
  }
  it.identity = query::call(kIdentities, {join_as_key, it.values, true});
  return it;
}

}  // namespace

std::size_t find_attribute(const table::Table& relation, const base::Token& name) {
  const base::Names names = base::names_of(relation.columns);
  if (const auto found = base::find_name(names, name.text)) return *found;
  throw failure(mrds_error_bad_attr, "{} has no attribute {}{}", relation.name,
                base::quote(name.text), base::suggest(names, name.text))
      .at(name.place);
}

std::vector<Chosen> choose(const std::vector<Item>& items, std::span<const Variable> variables) {
  std::vector<Chosen> all;
  for (const Item& item : items) {
    const std::size_t variable = find_variable(variables, item.variable);
    const table::Table& relation = *variables[variable].relation;
    for (const std::size_t column :
         item.attribute ? table::ColumnList{find_attribute(relation, *item.attribute)}
                        : relation.all_columns())
      all.push_back({variable, column, &relation.columns[column], item.is_key});
    if (all.size() > table::kMaxColumns)
      throw failure(mrds_error_max_select_items, "at most {} attributes may be selected",
                    table::kMaxColumns)
          .at(item.variable.place);
  }
  return all;
}

Bound bind(const Selection& selection, Values values, const Surroundings& surroundings,
           const Purpose& purpose) {
  Binding binding{values, surroundings};
  const SelectBlock* block = selection.block();
  Bound it = block != nullptr ? BlockBinder{*block, binding}.bind(purpose.needs_values)
                              : bind_set(selection.set, binding);
  bool is_in_order = block != nullptr && it.variables.size() == 1;
  if (!purpose.needs_values && !is_in_order) {
    it.values = {it.identity};
    binding.group(it, {});
    it.identity = std::exchange(it.values, {}).front();
  } else if (purpose.needs_values && block != nullptr && !block->keeps_duplicates &&
             !has_no_duplicates(it)) {
    it.identity = binding.group(it, {{Aggregate::Function::least, it.identity}}).front();
    it.merges_duplicates = true;
    is_in_order = false;
  }
  if (purpose.after) {
    const Expression last = query::constant(purpose.after->value, it.identity->type);
    it.plan = query::make_plan(
        query::Select{{it.plan}, {query::compare(Comparison::greater, it.identity, last)}});
  }
  if ((purpose.needs_order || !purpose.needs_values) && !is_in_order)
    it.plan = query::make_plan(query::Sort{it.plan, {{it.identity}}});
  return it;
}

void ids_in(const value::Column& identities, std::size_t row, std::vector<value::Word>& ids) {
  if (identities.holds_words()) return ids.push_back(identities.word(row));
  for (std::string_view rest = identities.string(row); rest.size() >= kIdBytes;
       rest.remove_prefix(kIdBytes))
    ids.push_back(
        static_cast<value::Word>(__builtin_bswap64(base::load<std::uint64_t>(rest.data()))));
}

}  // namespace reliquary::mrds
