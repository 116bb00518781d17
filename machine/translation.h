#pragma once

#include <vector>

#include "machine/tree.h"
#include "query/expression.h"
#include "table/view.h"

namespace reliquary::machine {

/// What all the scopes of one command share: the database, the variables, and a count of slots.
class Translation {
 public:
  /// Throws if a variable's relation is not there. `view` must outlive this.
  Translation(const table::View& view, const std::vector<Variable>& variables);

  const table::View& view() const { return view_; }
  const table::Table& relation_of(std::size_t variable) const {
    return *meanings_[variable].relation;
  }
  /// The first of the spellings that mean the same variable as this one.
  std::size_t identity_of(std::size_t variable) const;
  query::Slot new_slot() { return last_slot_ = last_slot_.next(); }

 private:
  struct Meaning {
    const table::Table* relation;
    std::string declared_as;  ///< Empty for a relation's own name.

    bool operator==(const Meaning&) const = default;
  };

  const table::View& view_;
  std::vector<Meaning> meanings_;
  query::Slot last_slot_;
};

}  // namespace reliquary::machine
