#pragma once

#include "cli/command.h"
#include "exchange/dialect.h"

namespace reliquary::cli {

/// Adds the options that say how a file is written, except for --format. Returns where their values
/// will be.
exchange::Dialect& add_dialect_options(Command& command, bool is_for_reading);

/// The items of a list that is written with commas.
std::vector<std::string> parse_list(const std::string& text);

}  // namespace reliquary::cli
