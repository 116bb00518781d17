#pragma once

#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <variant>
#include <vector>

#include "query/aggregate.h"
#include "query/condition.h"
#include "table/block.h"
#include "table/catalog.h"
#include "table/tree_cursor.h"

// What a query asks for. How to get it is for the planner.
#include "table/view.h"

namespace reliquary::query {

struct PlanNode;
using Plan = std::shared_ptr<const PlanNode>;

/// The rows of a table.
struct Scan {
  static constexpr std::size_t kRowId = table::Leaf::kIds;

  table::ObjectId table;
  std::map<Slot, std::size_t> columns;        ///< The position of each slot's column, or kRowId.
  table::UserId delegate = table::kEveryone;  ///< See table::require.
  /// If given, the only index that may be used; or with no id, none may.
  std::optional<table::ObjectId> index;
  std::optional<int> order;  ///< Tables that have one are joined first, from the least.
  /// For rows that are not stored: makes them, with at least the columns that it is asked for.
  std::function<table::Block(const table::ColumnList&)> supply;
  std::string name;  ///< Of supplied rows; or what the query calls a table, if it cares.
  const table::View* elsewhere = nullptr;  ///< For a table of another database than the query's.
};

/// One row for each distinct set of keys, with missing values counting as equal. With no keys there
/// is always exactly one.
struct Group {
  Plan input;
  std::vector<Expression> keys;
  std::vector<Slot> key_slots;
  std::vector<std::pair<Slot, Aggregate>> aggregates;
};

/// Adds to each row the aggregates of the group that has its `keys`, or missing values if none has.
struct Lookup {
  std::vector<Expression> keys;
  Group groups;
};

/// Every combination of one row from each input for which all the conditions are true. With no
/// inputs there is one combination.
struct Select {
  std::vector<Plan> inputs;
  std::vector<Condition> conditions;
  std::vector<Lookup> lookups;
};

struct SortKey {
  Expression value;
  bool descending = false;
};

/// Missing values come first, and ties keep their order.
struct Sort {
  Plan input;
  std::vector<SortKey> keys;
};

/// The rows of one input after another's.
struct Concatenation {
  struct Part {
    Plan plan;
    std::vector<Expression> values;  ///< For `slots`, of the same types in every part.
  };
  std::vector<Part> inputs;
  std::vector<Slot> slots;
};

struct PlanNode {
  std::variant<Scan, Select, Group, Sort, Concatenation> form;
};

template <class Form>
Plan make_plan(Form form) {
  return std::make_shared<const PlanNode>(PlanNode{std::move(form)});
}

}  // namespace reliquary::query
