#pragma once

#include <cerrno>
#include <cstdlib>

#include "base/whole_number.h"
#include "table/database.h"

namespace reliquary::table {

/// For a program that uses one of the C libraries. Throws `usage` for a bad $RELIQUARY_WAIT.
inline Options program_options() {
  Options options{program_invocation_short_name};
  const char* wait = std::getenv("RELIQUARY_WAIT");
  if (wait == nullptr || *wait == '\0') return options;
  const auto seconds = base::parse_whole_number<std::uint32_t>(wait);
  if (!seconds)
    throw base::Error{base::Fault::usage,
                      "RELIQUARY_WAIT must be a whole number of seconds, not {}",
                      base::quote(wait)};
  options.wait = std::chrono::seconds{*seconds};
  return options;
}

}  // namespace reliquary::table
