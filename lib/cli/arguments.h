#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace reliquary::cli {

/// One option or positional argument of a command.
struct Parameter {
  enum class Count : std::uint8_t { optional, required, any, at_least_one };

  std::string names;  ///< "-o,--output", or with no dash for a positional argument: "DB".
  std::string value;  ///< What --help calls an option's value. Empty for a flag.
  std::string help;
  Count count = Count::optional;
  /// Called for each use, in the order of the command line, with its value.
  std::function<void(const std::string&)> take;

  bool is_positional() const { return !names.starts_with('-'); }
};

/// Options that another needs, or cannot go with.
struct Rule {
  std::string option;
  std::vector<std::string> others;
  bool needs = false;
};

/// A command as its users see it.
struct Usage {
  std::string name;
  std::string summary;
  std::string example;
  std::vector<Parameter> parameters;
  std::vector<Rule> rules;
  bool multics = false;  ///< Whether long options may have a single dash.
};

/// Passes the arguments to their parameters; or, if they ask for help or the version, returns the
/// text to print instead. Throws `usage`.
std::optional<std::string> parse_arguments(const Usage& usage, std::vector<std::string> arguments);

}  // namespace reliquary::cli
