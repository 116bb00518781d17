#pragma once

#include <cstdint>
#include <optional>

#include "machine/tree.h"
#include "table/catalog.h"

// With-node-options.

namespace reliquary::machine {

/// The note that lists a thing's options.
inline constexpr std::string_view kOptionsNote = "idm.options";

enum class OptionsOf : std::uint8_t { relation, index, new_database, extension };

/// Checks the options, and returns the note that keeps them.
table::Notes keep_options(const std::vector<Option>& options, OptionsOf owner);
bool has_option(const std::vector<Option>& options, std::string_view wanted);
/// The value of the last such option, once they have been checked.
std::optional<std::int64_t> number_option(const std::vector<Option>& options,
                                          std::string_view wanted);

}  // namespace reliquary::machine
