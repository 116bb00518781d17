#pragma once

#include "base/process.h"

// A Process can be one of another host. The high bits of its birth then say which, and whether it
// was alive when that was last asked.

namespace reliquary::base {

inline constexpr unsigned kBirthBits = 40;
inline constexpr std::uint64_t kAliveElsewhere = std::uint64_t{1} << 63U;

/// 0 for this one.
inline std::uint64_t host_of(const Process& process) {
  return (process.birth & ~kAliveElsewhere) >> kBirthBits;
}

inline Process on_host(const Process& process, std::uint64_t host) {
  return {process.id, process.birth % (std::uint64_t{1} << kBirthBits) | host << kBirthBits};
}

}  // namespace reliquary::base
