#pragma once

#include "query/expression.h"

// Functions of text and of bytes.

namespace reliquary::query {

/// The two run together, each without its trailing blanks or zeros. An `a` that is all blank
/// leaves one.
Expression concatenate(Expression a, Expression b);

/// `length` characters or bytes from position `first` on, counting from 1.
Expression substring(Expression string, int first, int length);

}  // namespace reliquary::query
