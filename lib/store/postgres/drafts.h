#pragma once

#include "store/postgres/home.h"

// What store::Draft does in PostgreSQL.

namespace reliquary::store::postgres {

/// Makes an empty store, and the schema if this is the first. `subject` is for messages.
Location make_draft(const std::string& uri, const std::string& subject);
/// Throws `busy` if anyone has it open.
void check_unused(const Location& location, const std::string& subject);
/// Makes a draft last.
void keep(const Location& draft, const std::string& subject);
/// Gives `old` the contents of `draft`, in one step, so that every copy of its directory follows.
/// False if it is no longer there. Unless it is `held` by us, throws `busy` if anyone has it open.
/// The old contents go at the next `drop`.
bool take_over(const Location& draft, const Location& old, Home* held, const std::string& subject);
/// Removes a store; or if `only_draft`, one that has never been kept.
void drop(const Location& location, bool only_draft, const std::string& subject);

}  // namespace reliquary::store::postgres
