#include "machine/translation.h"

#include <algorithm>

namespace reliquary::machine {

Translation::Translation(Context& context, const std::vector<Variable>& variables,
                         table::UserId delegate)
    : context_{context}, delegate_{delegate} {
  for (const auto& [name, range] : variables) {
    // An exact name wins: first a variable's, then a relation's. A stored tree has chosen already.
    const auto is_relation = [&, &name = name] {
      return std::ranges::count(context.view.catalog->objects(), name.text, &table::Table::name) >
             0;
    };
    if (range && (range->variable.text == name.text || range->relation.id != 0 || !is_relation())) {
      meanings_.push_back({find_relation(context, range->relation), &*range});
      continue;
    }
    try {
      meanings_.push_back({find_relation(context, {name})});
    } catch (base::Error& error) {
      error.advise(fmt::format("if {0} is meant as a variable, first say: range of {0} is RELATION",
                               name.text));
      throw;
    }
  }
}

std::size_t Translation::identity_of(std::size_t variable) const {
  const auto key = [](const Meaning& it) {
    return std::pair{it.relation, it.range != nullptr ? it.range->variable.text : ""};
  };
  return static_cast<std::size_t>(std::ranges::find(meanings_, key(meanings_.at(variable)), key) -
                                  meanings_.begin());
}

}  // namespace reliquary::machine
