#pragma once

#include <set>
#include <string>
#include <vector>

#include "query/arithmetic.h"

namespace reliquary::mrds {

/// Exact for fixed numbers, but for division; otherwise to 59 decimal digits.
query::Expression calculate(query::Arithmetic operation, query::Expression a, query::Expression b);

/// A call of one of the `declared` functions, or else of a built-in one.
query::Expression apply_function(const std::string& name, std::vector<query::Expression> arguments,
                                 const std::set<std::string>& declared);

/// Throws `cant_ref_fun` unless a function can be found to be declared.
void check_declarable(const std::string& name);

}  // namespace reliquary::mrds
