#pragma once

#include <cstdint>
#include <functional>
#include <string_view>

namespace reliquary::base {

/// Told, as often as is convenient, how much of a task is done: "loading", 3 of 10, in any unit.
using Progress =
    std::function<void(std::string_view task, std::uint64_t done, std::uint64_t total)>;

inline void ignore_progress(std::string_view /*task*/, std::uint64_t /*done*/,
                            std::uint64_t /*total*/) {}

/// Told of something that the user should know, though the work goes on.
using Warn = std::function<void(std::string_view)>;

}  // namespace reliquary::base
