#pragma once

#include <chrono>
#include <optional>
#include <string>
#include <string_view>

namespace reliquary::base {

using Microseconds = std::chrono::microseconds;
using Date = std::chrono::sys_days;
using Time = std::chrono::sys_time<Microseconds>;

Time now();

/// `YYYY-MM-DD`.
std::optional<Date> parse_date(std::string_view text);
/// `HH:MM`, `HH:MM:SS`, or that with a fraction that microseconds hold exactly.
std::optional<Microseconds> parse_time_of_day(std::string_view text);
/// A date, alone or followed by `T` or a blank and a time of day. No zone is applied.
std::optional<Time> parse_date_and_time(std::string_view text);

/// A moment as users give it: ISO 8601, local unless it ends in `Z` or an offset. Throws `usage`
/// if it is malformed, or is a local time that a change of the clocks skips or repeats.
Time parse_moment(std::string_view text);

/// What the local clocks show at a moment.
Time local_clock(Time time);

std::string format_date(Date date);
/// With a fraction only if there is one.
std::string format_time_of_day(Microseconds time);
/// As `2026-01-31T09:05:00.000000Z`, which sorts as text.
std::string format_moment(Time time);
/// For people, as `2026-01-31 10:05:00.250000 +01:00`. `parse_moment` reads both.
std::string format_local(Time time);

}  // namespace reliquary::base
