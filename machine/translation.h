#pragma once

#include <map>
#include <vector>

#include "machine/lookup.h"

namespace reliquary::machine {

/// Where a slot's values come from, and so where a change to them goes.
struct Origin {
  Object relation;  ///< Never a view.
  std::size_t column = 0;
  query::Slot tuple_id;
  table::UserId delegate = table::kEveryone;
};

/// What all the scopes of one command, or of one view in it, share: the meanings of its variables.
class Translation {
 public:
  /// Throws if a variable's relation is not there. `delegate` is the owner of the view or stored
  /// command that the variables are in.
  Translation(Context& context, const std::vector<Variable>& variables, table::UserId delegate);
  Translation(Context& context, const std::vector<Variable>& variables)
      : Translation{context, variables, context.delegate} {}

  Context& context() const { return context_; }
  table::UserId delegate() const { return delegate_; }
  const Object& relation_of(std::size_t variable) const { return meanings_.at(variable).relation; }
  /// Null for a relation's own name.
  const Range* range_of(std::size_t variable) const { return meanings_.at(variable).range; }
  /// The first of the spellings that mean the same variable as this one.
  std::size_t identity_of(std::size_t variable) const;

 private:
  struct Meaning {
    Object relation;
    const Range* range = nullptr;
  };

  Context& context_;
  table::UserId delegate_;
  std::vector<Meaning> meanings_;
};

}  // namespace reliquary::machine
