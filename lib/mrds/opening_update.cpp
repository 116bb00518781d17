// The part of Opening that stores, modifies and deletes.

#include <algorithm>

#include "mrds/data_base.h"
#include "mrds/errors.h"
#include "mrds/model.h"
#include "mrds/opening.h"

namespace reliquary::mrds {
namespace {

void check_shape(const Prepared& request, bool deletes) {
  const SelectBlock* block = request.selection.block();
  if (request.selection.kind == Selection::Kind::another)
    throw failure(mrds_error_incomp_se,
                  "-another is only for retrieving; -current names the last tuple");
  if (block == nullptr)
    throw failure(mrds_error_comp_sel_expr,
                  "set operators are only for retrieving, and for defining a relation");
  if (block->keeps_duplicates)
    throw failure(mrds_error_dup_not_alld, "-dup is only for retrieving");
  if (request.marks_keys)
    throw failure(deletes ? mrds_error_inval_del_expr : mrds_error_inval_mod_expr,
                  "asterisks are only for defining a relation");
}

const table::Table& one_relation(const std::vector<Chosen>& chosen,
                                 const std::vector<Variable>& variables) {
  const std::size_t variable = chosen.front().variable;
  if (std::ranges::count(chosen, variable, &Chosen::variable) != std::ssize(chosen))
    throw failure(mrds_error_one_tuple_op,
                  "only the attributes of one tuple variable can be modified or deleted at a time");
  if (variables[variable].is_temporary)
    throw failure(mrds_error_upd_temp_rel, "a temporary relation cannot be updated");
  return *variables[variable].relation;
}

table::ColumnList columns_to_modify(const table::Catalog& catalog, const table::Table& relation,
                                    const std::vector<Chosen>& chosen) {
  const table::Index* key = key_of(catalog.whole().table(relation.id));
  table::ColumnList columns;
  for (const Chosen& it : chosen) {
    if (key != nullptr && std::ranges::count(key->columns, relation.stored_at(it.column)) > 0)
      throw failure(mrds_error_mod_key_attr,
                    "{} is in the key; delete the tuple and store it again", it.attribute->name);
    if (std::ranges::count(columns, it.column) > 0)
      throw failure(mrds_error_mult_att_ref, "{} is selected twice", it.attribute->name);
    columns.push_back(it.column);
  }
  return columns;
}

}  // namespace

/// `change` is first called with no ids, so that it can refuse whether or not any tuple is found.
std::uint64_t Opening::update(const Request& request, Given given, store::Operations operation,
                              const Change& change) {
  check_shape(*request, operation == store::kRemoving);
  const Values values = values_for(*request, given);
  const bool is_current = request->selection.kind == Selection::Kind::current;
  const auto permits = [&](const store::Claim& it) { return (it.permits & operation) != 0; };
  // That spares waiting for a turn to write that could not be used.
  if (std::ranges::none_of(scope_.claims(), permits))
    require_scope({.name = "any relation"}, operation);
  std::uint64_t count = 0;
  transactions_.write(
      database_, record_.directory,
      [&](table::Transaction& transaction, const table::View& before) {
        std::vector<std::shared_ptr<table::Reading>> readings(1);
        Bound bound = is_current
                          ? Bound{.variables = current_variables(before, readings.front())}
                          : bind(*request, values, before, {.needs_values = false}, readings);
        if (is_current) bound.chosen = choose(request->selection.block()->items, bound.variables);
        const table::Table& relation = one_relation(bound.chosen, bound.variables);
        require_scope(relation, operation);
        for (const table::Table* other : bound.relations)
          require_scope(*other, other == &relation ? operation : store::kReading);
        change(transaction, relation, bound.chosen, {});
        const auto change_all = [&](table::RowIds ids) {
          change(transaction, relation, bound.chosen, ids);
          count += ids.size();
        };
        if (is_current) {
          const value::Word id =
              current_ids_.empty() ? 0 : current_ids_[bound.chosen.front().variable];
          if (table::Reading{before}.finder(relation.id).seek(id)) change_all({&id, 1});
          return;
        }
        query::Stream rows{before, bound.plan, {bound.identity}};
        print_order(bound, rows.step(), before);
        while (const value::ColumnRefs* ids = rows.next()) change_all(ids->front()->words());
      });
  if (!is_current) forget_selection();
  stored_in_.clear();
  return count;
}

std::uint64_t Opening::modify(const Request& request, Given given) {
  const Given fresh = given.subspan(std::min(request->wanted, given.size()));
  table::ColumnList columns;
  value::Columns encoded;
  return update(request, given.first(given.size() - fresh.size()), store::kChanging,
                [&](table::Transaction& transaction, const table::Table& relation,
                    const std::vector<Chosen>& chosen, table::RowIds ids) {
                  if (columns.empty()) {
                    columns = columns_to_modify(*transaction.view().catalog, relation, chosen);
                    if (fresh.size() != chosen.size())
                      throw failure(mrds_error_select_mismatch, "{} selected, and {} given",
                                    base::count_of(chosen.size(), "attribute"),
                                    base::count_of(fresh.size(), "new value"));
                    for (std::size_t at = 0; at < fresh.size(); ++at)
                      encoded.push_back(encode(*chosen[at].attribute, fresh[at]));
                  }
                  value::Selection firsts;
                  firsts.fill_to(ids.size(), 0);
                  transaction.take_as(table::Transaction::Vetted::encoded);
                  transaction.update(relation.id, ids, columns, value::pick(encoded, firsts));
                });
}

std::uint64_t Opening::erase(const Request& request, Given given) {
  return update(
      request, given, store::kRemoving,
      [&](table::Transaction& transaction, const table::Table& relation,
          const std::vector<Chosen>& chosen, table::RowIds ids) {
        std::set<std::size_t> columns;
        for (const Chosen& it : chosen) columns.insert(it.column);
        if (columns.size() < relation.columns.size())
          throw failure(
              mrds_error_inval_del_expr,
              "only whole tuples are deleted: select the tuple variable, or all its attributes");
        transaction.erase(relation.id, ids);
      });
}

void Opening::store(std::string_view relation_name, Given given) {
  const bool is_another = base::trim(relation_name) == "-another";
  if (is_another && stored_in_.empty())
    throw failure(mrds_error_no_prev_store,
                  "-another needs a store that names its relation just before it");
  std::string name = is_another ? stored_in_ : std::string{base::trim(relation_name)};
  if (std::ranges::none_of(scope_.claims(), [](const store::Claim& it) {
        return (it.permits & store::kAdding) != 0;
      }))
    require_scope(find_relation(*catalog(), name), store::kAdding);
  transactions_.write(
      database_, record_.directory,
      [&](table::Transaction& transaction, const table::View& before) {
        const table::Table& relation = find_relation(*before.catalog, name);
        require_scope(relation, store::kAdding);
        if (given.size() != relation.columns.size()) {
          throw failure(given.size() < relation.columns.size() ? mrds_error_insuff_args
                                                               : mrds_error_too_many_args,
                        "{} needs {}, for {}, not {}", relation.name,
                        base::count_of(relation.columns.size(), "value"),
                        relation.list(relation.all_columns()), given.size());
        }
        value::Columns tuple;
        for (std::size_t at = 0; at < given.size(); ++at)
          tuple.push_back(encode(relation.columns[at], given[at]));
        transaction.take_as(table::Transaction::Vetted::encoded);
        if (transaction.insert(relation.id, std::move(tuple)).empty())
          throw failure(mrds_error_dup_store, "{} has that tuple already", relation.name);
      });
  stored_in_ = std::move(name);
}

}  // namespace reliquary::mrds
