#pragma once

#include <functional>
#include <optional>
#include <set>
#include <span>

#include "mrds/selection.h"
#include "query/plan.h"
#include "table/view.h"

namespace reliquary::mrds {

/// The value for each placeholder. Null for a `.X.` that is not known yet.
using Values = std::span<const Datum* const>;

/// What a selection expression's names stand for.
struct Surroundings {
  const table::View& view;
  /// The view that holds the temporary relations. It is asked for only if one is used.
  std::function<const table::View&()> temporaries;
  const std::set<std::string>& functions;
};

/// A tuple variable.
struct Variable {
  std::string name;
  const table::Table* relation = nullptr;
  bool is_temporary = false;
};

/// An attribute that is selected.
struct Chosen {
  std::size_t variable = 0;
  std::size_t column = 0;
  const table::Column* attribute = nullptr;
  bool is_key = false;
};

/// The attributes that items name.
std::vector<Chosen> choose(const std::vector<Item>& items, std::span<const Variable> variables);
/// Throws `bad_attr`.
std::size_t find_attribute(const table::Table& relation, const base::Token& name);

/// What is wanted of a selection.
struct Purpose {
  /// If not, there is a row for each tuple of the first item's variable, in order, and no values.
  bool needs_values = true;
  bool needs_order = false;    ///< Whether rows must come in the order of their identities.
  std::optional<Datum> after;  ///< With that, the identity of the last row that is not wanted.
};

/// A selection as a query. It points into the views' catalogs.
struct Bound {
  query::Plan plan;
  std::vector<Variable> variables;             ///< Of the first select block.
  std::vector<const table::Table*> relations;  ///< The permanent ones, of all the blocks.
  std::vector<Chosen> chosen;
  std::vector<query::Expression> values;  ///< As they are stored.
  /// Tells rows apart: the id of the one variable's tuple; or the ids of all, as `ids_in` reads
  /// them; or with set operators, the values as a key.
  query::Expression identity;
  bool prints_order = false;
  bool merges_duplicates = false;  ///< Whether an identity is that of the first of several.
};

Bound bind(const Selection& selection, Values values, const Surroundings& surroundings,
           const Purpose& purpose);

/// Appends the ids in a row's identity.
void ids_in(const value::Column& identities, std::size_t row, std::vector<value::Word>& ids);

}  // namespace reliquary::mrds
