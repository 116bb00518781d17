#pragma once

#include "machine/context.h"

// The IDM's date is local days since 1970, and its time is sixtieths of a second since midnight.

namespace reliquary::machine {

using DateAndTime = std::pair<value::Word, value::Word>;

DateAndTime date_and_time(base::Time moment);
/// The end of that sixtieth of a second. Throws `bad_value`.
base::Time moment_of(value::Word date, value::Word time);

/// Now, as far ahead or behind as `setdate` and `settime` have put it in `system`.
DateAndTime read_clock(const table::Catalog& system);
DateAndTime read_clock_beside(const table::Database& database);
void set_clock(const table::Database& system, const SetClock& command);

}  // namespace reliquary::machine
