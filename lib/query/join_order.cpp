#include "query/join_order.h"

#include <algorithm>
#include <climits>
#include <list>
#include <optional>

#include "query/access_path.h"

namespace reliquary::query {
namespace {

/// Finding one row through an index costs about as much as scanning this many.
constexpr double kRowsScannedPerLookup = 100;

template <class Thing>
Slots slots_in(const Thing& thing) {
  Slots slots;
  collect_slots(thing, slots);
  return slots;
}

/// Some of the inputs, joined.
struct Part {
  Slots slots;
  std::optional<AccessPath> path;  ///< For a table that nothing has been done with yet.
  Planned planned;                 ///< For anything else.
  double table_rows = 0;           ///< Those of its largest input, before any condition.

  std::optional<int> order;  ///< The least that any of its tables was given.

  double rows() const { return path ? path->rows() : planned.step.estimate; }
  bool awaits_join() const { return path && path->awaits_join(); }
  bool has(const Slots& wanted) const { return std::ranges::includes(slots, wanted); }
};
using PartRef = std::list<Part>::iterator;

/// A condition that has not been applied yet.
struct Pending {
  Condition condition;
  Slots slots;
  Slots left_slots;  ///< These two are set only for an equality.
  Slots right_slots;
};

/// One side of a join: the part, and its half of each equality.
struct Side {
  PartRef part;
  std::vector<Expression> keys;

  /// Which key is just this column of the part's table.
  std::optional<std::size_t> key_for(const Scan& scan, std::size_t column) const {
    for (std::size_t at = 0; at < keys.size(); ++at) {
      const Slot* slot = as_slot(keys[at]);
      if (slot != nullptr && scan.columns.at(*slot) == column) return at;
    }
    return std::nullopt;
  }

  /// The index whose first columns the most keys match, and which keys those are.
  std::pair<const table::Index*, std::vector<std::size_t>> best_index() const {
    std::pair<const table::Index*, std::vector<std::size_t>> best;
    const auto& path = part->path;
    if (!path) return best;
    for (const table::Index& index : path->table().indexes) {
      std::vector<std::size_t> matched;
      for (const std::size_t column : index.columns) {
        const auto key = key_for(path->scan(), column);
        if (!key) break;
        matched.push_back(*key);
      }
      if (path->allows(index) && matched.size() > best.second.size())
        best = {&index, std::move(matched)};
    }
    return best;
  }

  bool is_unique() const {
    const auto [index, matched] = best_index();
    return index != nullptr && index->unique == table::Index::Unique::key &&
           matched.size() == index->columns.size();
  }
};

struct Join {
  Side small;
  Side large;
  double rows = 0;
};

class JoinOrder {
 public:
  JoinOrder(const table::View& view, const Select& select, const Slots& needed)
      : view_{view}, needed_{needed} {
    std::vector<Plan> inputs;
    flatten(select, inputs);
    for (const Plan& input : inputs) add_part(input);
    if (parts_.empty())
      apply_ready(parts_.emplace_back(
          Part{{}, {}, described(single_row(), {.method = "one_row", .estimate = 1}), 1}));
  }

  Planned run() {
    while (parts_.size() > 1) perform(best_join());
    return start(parts_.front());
  }

 private:
  /// A selection among the inputs, such as a view, is planned as part of this one.
  void flatten(const Select& select, std::vector<Plan>& inputs) {
    for (Condition& condition : conjuncts({All{select.conditions}}))
      add_pending(std::move(condition));
    for (const Lookup& lookup : select.lookups) lookups_.push_back(&lookup);
    for (const Plan& input : select.inputs) {
      const auto* inner = std::get_if<Select>(&input->form);
      inner != nullptr ? flatten(*inner, inputs) : inputs.push_back(input);
    }
  }

  static Planned supply(const Scan& scan, const Slots& wanted) {
    table::ColumnList columns;
    for (const Slot slot : wanted) columns.push_back(scan.columns.at(slot));
    table::Block rows = scan.supply(columns);
    const auto count = static_cast<double>(rows.size());
    return described(supplied_rows(std::move(rows), scan, wanted),
                     {.method = "scan", .table = scan.name, .estimate = count});
  }

  void add_pending(Condition condition) {
    Pending& pending = pending_.emplace_back(Pending{std::move(condition)});
    pending.slots = slots_in(pending.condition);
    const auto* it = std::get_if<Compare>(&pending.condition.form);
    if (it == nullptr || it->comparison != Comparison::equal) return;
    pending.left_slots = slots_in(it->left);
    pending.right_slots = slots_in(it->right);
  }

  void add_part(const Plan& input) {
    Part& part = parts_.emplace_back(Part{slots_of(input)});
    const auto* scan = std::get_if<Scan>(&input->form);
    if (scan != nullptr) part.order = scan->order;
    if (scan != nullptr && !scan->supply) {
      const table::View& home = scan->elsewhere != nullptr ? *scan->elsewhere : view_;
      part.path.emplace(home, *scan, take_ready(part));
      part.table_rows = static_cast<double>(home.tree(scan->table).size());
    } else {
      part.planned = scan != nullptr ? supply(*scan, wanted_of(part))
                                     : plan_query(view_, input, wanted_of(part));
      part.table_rows = part.rows();
    }
    apply_ready(part);
  }

  /// The slots of a part that the result, or anything not yet applied, needs.
  Slots wanted_of(const Part& part) const {
    Slots wanted = needed_;
    for (const Pending& pending : pending_)
      wanted.insert(pending.slots.begin(), pending.slots.end());
    for (const Lookup* each : lookups_) {
      for (const Expression& key : each->keys) collect_slots(key, wanted);
    }
    std::erase_if(wanted, [&](Slot slot) { return !part.slots.contains(slot); });
    return wanted;
  }

  Planned start(Part& part) const {
    return part.path ? part.path->read(wanted_of(part)) : std::move(part.planned);
  }

  std::vector<Condition> take_ready(const Part& part) {
    std::vector<Condition> ready;
    pending_.remove_if([&](const Pending& pending) {
      if (part.has(pending.slots)) ready.push_back(pending.condition);
      return part.has(pending.slots);
    });
    return ready;
  }

  void apply_ready(Part& part) {
    if (std::vector<Condition> ready = take_ready(part); !ready.empty()) {
      part.planned.source =
          filter({std::move(part.planned.source), wanted_of(part)}, std::move(ready));
    }
    const auto next = std::ranges::find_if(lookups_, [&](const Lookup* each) {
      return std::ranges::all_of(each->keys,
                                 [&](const Expression& key) { return part.has(slots_in(key)); });
    });
    if (next == lookups_.end()) return;

    const Slots wanted = wanted_of(part);
    Planned input = start(part);
    Planned groups = plan_group(view_, (*next)->groups);
    Slots added;
    for (const auto& [slot, aggregate] : (*next)->groups.aggregates) added.insert(slot);
    part.path.reset();
    part.slots.insert(added.begin(), added.end());
    part.planned = described(
        lookup({std::move(input.source), wanted}, **next, {std::move(groups.source), added},
               view_.memory),
        {.method = "lookup", .estimate = input.step.estimate, .inputs = {input.step, groups.step}});
    lookups_.erase(next);
    apply_ready(part);
  }

  /// Whether `pending` is an equality with one side in each part, and if so, adds it to the keys.
  static bool add_keys(const Pending& pending, Side& a, Side& b) {
    if (pending.left_slots.empty() || pending.right_slots.empty()) return false;
    const auto& it = std::get<Compare>(pending.condition.form);
    for (const auto& [left, right] : {std::pair{&a, &b}, std::pair{&b, &a}}) {
      if (!left->part->has(pending.left_slots) || !right->part->has(pending.right_slots)) continue;
      left->keys.push_back(it.left);
      right->keys.push_back(it.right);
      return true;
    }
    return false;
  }

  Join consider(PartRef a, PartRef b) const {
    const auto rank = [](PartRef part) {
      return std::tuple{part->order.value_or(INT_MAX), part->awaits_join(), part->rows()};
    };
    if (rank(a) > rank(b)) std::swap(a, b);
    Join join{{a}, {b}, a->rows() * b->rows()};
    for (const Pending& pending : pending_) add_keys(pending, join.small, join.large);
    if (join.small.keys.empty()) return join;
    // With nothing better to go on, the keys are taken to be those of the smaller table.
    double distinct_keys = std::min(a->table_rows, b->table_rows);
    for (const Side* side : {&join.small, &join.large}) {
      if (side->is_unique()) distinct_keys = std::max(distinct_keys, side->part->table_rows);
    }
    join.rows /= std::max(distinct_keys, 1.0);
    return join;
  }

  Join best_join() {
    const auto rank = [](const Join& join) {
      return std::tuple{join.small.part->order.value_or(INT_MAX),
                        join.large.part->order.value_or(INT_MAX), join.small.part->awaits_join(),
                        join.small.keys.empty(), join.rows};
    };
    Join best = consider(parts_.begin(), std::next(parts_.begin()));
    for (auto a = parts_.begin(); a != parts_.end(); ++a) {
      for (auto b = std::next(a); b != parts_.end(); ++b) {
        if (Join join = consider(a, b); rank(join) < rank(best)) best = std::move(join);
      }
    }
    return best;
  }

  Planned by_index(const Join& join, const AccessPath& inner) {
    const auto [index, matched] = join.large.best_index();
    std::vector<Expression> keys;
    for (const std::size_t key : matched) keys.push_back(join.small.keys[key]);
    // The index may cover only some of the equalities, so they all stay to be tested.
    Planned outer = start(*join.small.part);
    return described(inner.join({std::move(outer.source), wanted_of(*join.small.part)},
                                std::move(keys), *index, wanted_of(*join.large.part)),
                     {"index_join",
                      inner.table().name,
                      inner.table().id,
                      index->id,
                      join.rows,
                      {outer.step},
                      {},
                      inner.scan().name,
                      matched.size()});
  }

  Planned by_hash(const Join& join) {
    Planned build = start(*join.small.part);
    Planned probe = start(*join.large.part);
    Join spent = join;
    pending_.remove_if(
        [&](const Pending& pending) { return add_keys(pending, spent.small, spent.large); });
    return described(
        hash_join({std::move(probe.source), wanted_of(*join.large.part)}, join.large.keys,
                  {std::move(build.source), wanted_of(*join.small.part)}, join.small.keys,
                  view_.memory),
        {.method = join.small.keys.empty() ? "product" : "hash_join",
         .estimate = join.rows,
         .inputs = {probe.step, build.step}});
  }

  void perform(const Join& join) {
    Part& small = *join.small.part;
    Part& large = *join.large.part;
    const bool uses_index =
        large.path && join.large.best_index().first != nullptr &&
        (large.awaits_join() || small.rows() * kRowsScannedPerLookup < large.path->rows_read());
    large.planned = uses_index ? by_index(join, *large.path) : by_hash(join);
    large.path.reset();
    large.slots.merge(small.slots);
    if (small.order) large.order = small.order;
    large.table_rows = std::max(large.table_rows, small.table_rows);
    parts_.erase(join.small.part);
    apply_ready(large);
  }

  const table::View& view_;
  const Slots& needed_;
  std::list<Pending> pending_;
  std::vector<const Lookup*> lookups_;
  std::list<Part> parts_;
};

}  // namespace

Planned plan_select(const table::View& view, const Select& select, const Slots& needed) {
  return JoinOrder{view, select, needed}.run();
}

}  // namespace reliquary::query
