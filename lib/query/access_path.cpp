#include "query/access_path.h"

#include <algorithm>

#include "table/rights.h"
#include "value/key.h"

namespace reliquary::query {
namespace {

/// An index is used if it finds no more than one row in this many: beyond that it touches nearly
/// every block anyway.
constexpr double kIndexAdvantage = 8;

/// A comparison of a column with a constant, encoded as it would be in a key.
struct Bound {
  std::size_t column;
  Comparison comparison;
  std::string key;
  const Condition* condition;
};

std::vector<Bound> bounds_in(const std::vector<Condition>& conditions, const Scan& scan) {
  std::vector<Bound> bounds;
  for (const Condition& condition : conditions) {
    const auto* it = std::get_if<Compare>(&condition.form);
    if (it == nullptr || it->comparison == Comparison::not_equal) continue;
    const Slot* slot = as_slot(it->left);
    const value::Column* known = as_constant(it->right);
    if (slot == nullptr || known == nullptr) continue;
    base::Bytes key;
    value::append_key(key, *known, 0, it->left->type.filler());
    bounds.push_back({scan.columns.at(*slot), it->comparison, std::string{view(key)}, &condition});
  }
  return bounds;
}

/// The keys of `index` that the bounds allow: equalities on its first columns, then any limits on
/// the next. Adds the conditions that it used to `used`, and counts the equalities.
table::KeyRange range_for(const table::Index& index, const std::vector<Bound>& bounds,
                          std::set<const Condition*>& used, std::size_t& equalities) {
  using enum Comparison;
  std::string prefix;
  table::KeyRange range = table::KeyRange::starting_with(prefix);
  for (const std::size_t column : index.columns) {
    const Bound* equality = nullptr;
    for (const Bound& bound : bounds) {
      if (bound.column != column) continue;
      const auto [from, after] = table::KeyRange::starting_with(prefix + bound.key);
      const Comparison how = bound.comparison;
      if (how != less && how != less_or_equal)
        range.low = std::max(range.low, how == greater ? after : from);
      if (how != greater && how != greater_or_equal)
        range.high = std::min(range.high, how == less ? from : after);
      if (how == equal) equality = &bound;
      used.insert(bound.condition);
    }
    if (equality == nullptr) break;
    prefix += equality->key;
    ++equalities;
  }
  return range;
}

/// A guess at the share of rows that meet a condition.
double selectivity(const Condition& condition) {
  const auto* it = std::get_if<Compare>(&condition.form);
  if (it == nullptr) return 0.5;
  if (it->comparison == Comparison::not_equal) return 0.9;
  return it->comparison == Comparison::equal ? 0.05 : 0.3;
}

}  // namespace

AccessPath::AccessPath(const table::View& view, const Scan& scan, std::vector<Condition> conditions)
    : view_{&view},
      scan_{&scan},
      stored_{scan},
      conditions_{std::move(conditions)},
      rows_read_{static_cast<double>(view.tree(scan.table).size())},
      rows_{rows_read_} {
  table::ColumnList columns;
  for (const auto& [slot, column] : scan.columns) {
    if (column != Scan::kRowId) columns.push_back(column);
    stored_.columns[slot] = table().stored_at(column);
  }
  table::require(view, table::Right::read, table(), columns, scan.delegate);

  const std::vector<Bound> bounds = bounds_in(conditions_, scan);
  std::set<const Condition*> counted;
  for (const table::Index& index : table().indexes) {
    std::set<const Condition*> used;
    std::size_t equalities = 0;
    table::KeyRange range = range_for(index, bounds, used, equalities);
    if (used.empty() || !allows(index)) continue;
    const auto count =
        static_cast<double>(table::IndexReader{*view.store, view.tree(index.id)}.count(range));
    if (count > rows_) continue;
    rows_ = count;
    counted = std::move(used);
    range_ = std::move(range);
    equal_columns_ = equalities;
    index_ = scan.index || count * kIndexAdvantage <= rows_read_ ? index.id : table::ObjectId{};
  }
  if (index_) rows_read_ = rows_;
  for (const Condition& condition : conditions_) {
    if (!counted.contains(&condition)) rows_ *= selectivity(condition);
  }
}

Slots AccessPath::with_tested(Slots needed) const {
  for (const Condition& condition : conditions_) collect_slots(condition, needed);
  return needed;
}

Planned AccessPath::read(const Slots& needed) const {
  if (awaits_join()) {
    throw base::Error{base::Fault::refused, "the index on {} of {} is of no use to this query",
                      table().list(table().index(scan_->index.value_or(index_)).columns),
                      table().name};
  }
  Step step{index_ ? "index_scan" : "scan", table().name, scan_->table, index_, rows_};
  step.alias = scan_->name;
  step.equal_columns = equal_columns_;
  if (!index_) return described(table_scan(*view_, stored_, conditions_, needed), std::move(step));
  // The range takes in missing values and knows nothing of the other conditions, so all are tested.
  return described(index_scan(*view_, stored_, index_, range_, conditions_, needed),
                   std::move(step));
}

OperatorPtr AccessPath::join(Input outer, std::vector<Expression> keys, const table::Index& index,
                             const Slots& needed) const {
  Slots both = needed;
  both.insert(outer.slots.begin(), outer.slots.end());
  OperatorPtr pairs =
      index_join(*view_, std::move(outer), std::move(keys), stored_, index.id, with_tested(needed));
  return filter({std::move(pairs), std::move(both)}, conditions_);
}

}  // namespace reliquary::query
