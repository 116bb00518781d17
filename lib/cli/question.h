#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace reliquary::cli {

/// Asks at the terminal, which standard input must be. Nothing after Ctrl-D. A secret is not shown.
std::optional<std::string> ask(std::string_view question, bool is_secret = false);

/// Asks at the terminal until the answer is yes or no. Where there is no terminal it throws
/// `refused`, saying that `flag` would do instead.
bool confirm(std::string_view question, std::string_view flag);

}  // namespace reliquary::cli
