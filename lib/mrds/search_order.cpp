#include "mrds/search_order.h"

#include <algorithm>
#include <cmath>
#include <ranges>

#include "mrds/model.h"

namespace reliquary::mrds {
namespace {

void gather(const query::Step& step, std::vector<const query::Step*>& searches) {
  // A hash join reads its second input first.
  if (step.method == "hash_join" || step.method == "product") {
    for (const query::Step& input : step.inputs | std::views::reverse) gather(input, searches);
  } else {
    for (const query::Step& input : step.inputs) gather(input, searches);
  }
  if (!step.alias.empty()) searches.push_back(&step);
}

/// The access method, and what it is applied to. `relation` is null for a temporary one.
std::pair<std::string, std::string> method_of(const query::Step& step,
                                              const table::Table* relation) {
  if (!step.index) return {"Sequential search", ""};
  const table::Index* index = relation != nullptr ? &relation->index(step.index) : nullptr;
  const std::string first =
      index != nullptr ? relation->columns[index->columns.front()].name : "the key";
  if (index != nullptr && index != key_of(*relation))
    return {"Indexed attribute",
            fmt::format("{} {}", step.equal_columns > 0 ? "= on" : "a range of", first)};
  if (step.equal_columns == 0) return {"Key or key head range", "a range of " + first};
  const bool is_whole = index != nullptr && step.equal_columns == index->columns.size();
  return {is_whole ? "Primary key equality" : "Key head equality",
          base::count_of(step.equal_columns, "key attribute")};
}

}  // namespace

std::string describe_search(const query::Step& step, const table::Catalog& catalog,
                            bool is_discreet) {
  std::vector<const query::Step*> searches;
  gather(step, searches);
  std::string text = "Search order:\n";
  for (std::size_t number = 0; const query::Step* search : searches) {
    const auto found = std::ranges::find(catalog.tables, search->table, &table::Table::name);
    const table::Table* relation =
        found != catalog.tables.end() && found->id == search->table_id ? &*found : nullptr;
    const auto [method, detail] = method_of(*search, relation);
    text +=
        fmt::format("{:3}  Tuple variable: {}  Relation: {}{}\n     Access method: {}", ++number,
                    search->alias, relation != nullptr ? "" : "temporary ", search->table, method);
    if (!is_discreet)
      text += fmt::format("{}{}\n     Estimated tuples: {:.0f}", detail.empty() ? "" : ", ", detail,
                          std::ceil(search->estimate));
    text += '\n';
  }
  return text;
}

}  // namespace reliquary::mrds
