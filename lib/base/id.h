#pragma once

#include <fmt/format.h>

#include <compare>
#include <cstdint>

namespace reliquary::base {

/// A number that counts one kind of thing and does not mix with the others. Zero is "none".
template <class Tag>
struct Id {
  std::uint64_t value = 0;

  Id next() const { return {value + 1}; }
  Id previous() const { return {value - 1}; }
  explicit operator bool() const { return value != 0; }
  auto operator<=>(const Id&) const = default;
};

}  // namespace reliquary::base

template <class Tag>
struct fmt::formatter<reliquary::base::Id<Tag>> : fmt::formatter<std::uint64_t> {
  auto format(reliquary::base::Id<Tag> id, fmt::format_context& context) const {
    return fmt::formatter<std::uint64_t>::format(id.value, context);
  }
};
