#pragma once

#include <chrono>
#include <cstdint>
#include <vector>

#include "base/file.h"

// Advisory locks on single bytes of a file. A lock belongs to one opening of the file, even against
// others in the same process, and goes when that is closed or its process dies.

namespace reliquary::base {

enum class Lock : std::uint8_t { none, shared, exclusive };
using Deadline = std::chrono::steady_clock::time_point;

inline Deadline deadline_in(std::chrono::milliseconds wait) {
  return std::chrono::steady_clock::now() + wait;
}

/// Takes, changes or drops a lock. False if it is not to be had by `deadline`; by default, at once.
bool lock_byte(const File& file, std::int64_t byte, Lock lock, Deadline deadline = {});

/// The bytes from `first` up to `end` that other openings have locked, in order.
std::vector<std::int64_t> locked_bytes(const File& file, std::int64_t first, std::int64_t end);

}  // namespace reliquary::base
