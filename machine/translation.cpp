#include "machine/translation.h"

#include <algorithm>

#include "base/error.h"
#include "machine/lookup.h"

namespace reliquary::machine {

Translation::Translation(const table::View& view, const std::vector<Variable>& variables)
    : view_{view} {
  const table::Catalog& catalog = *view.catalog;
  for (const auto& [name, range] : variables) {
    // An exact name wins: first a variable's, then a relation's.
    const bool is_relation = std::ranges::count(catalog.tables, name.text, &table::Table::name) > 0;
    if (range && (range->variable.text == name.text || !is_relation)) {
      meanings_.push_back({&find_relation(catalog, range->relation), range->variable.text});
      continue;
    }
    try {
      meanings_.push_back({&find_relation(catalog, name)});
    } catch (base::Error& error) {
      error.advise(fmt::format("if {0} is meant as a variable, first say: range of {0} is RELATION",
                               name.text));
      throw;
    }
  }
}

std::size_t Translation::identity_of(std::size_t variable) const {
  return static_cast<std::size_t>(std::ranges::find(meanings_, meanings_[variable]) -
                                  meanings_.begin());
}

}  // namespace reliquary::machine
