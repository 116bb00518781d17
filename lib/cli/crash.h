#pragma once

#include <string_view>

namespace reliquary::cli {

inline constexpr std::string_view kOvertaken =
    "the database changed while it was being read without locks; try again";

/// From now on, a crash that a damaged database explains ends in a message and a failing exit
/// status. Any other crash takes its course. `command` must last until the process ends.
void explain_crashes(const char* command);

}  // namespace reliquary::cli
