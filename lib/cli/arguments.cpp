#include "cli/arguments.h"

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <algorithm>
#include <map>

#include "base/error.h"
#include "base/names.h"

namespace reliquary::cli {
namespace {

using base::Error;
using base::Fault;
using Count = Parameter::Count;

constexpr std::size_t kHelpColumn = 30;

class HelpFormatter final : public CLI::Formatter {
 public:
  HelpFormatter() {
    column_width(kHelpColumn);
    label("Positionals", "Arguments");
  }
  std::string make_option_opts(const CLI::Option* option) const override {
    return option->get_option_text().empty() ? "" : " " + option->get_option_text();
  }
};

const CLI::Option* declare(CLI::App& app, const Parameter& parameter) {
  const bool repeats = parameter.count == Count::any || parameter.count == Count::at_least_one;
  if (!parameter.is_positional() && parameter.value.empty()) {
    return app.add_flag(parameter.names, parameter.help)->disable_flag_override();
  }
  CLI::Option* option =
      app.add_option(parameter.names)->description(parameter.help)->option_text(parameter.value);
  option->required(parameter.count == Count::required || parameter.count == Count::at_least_one);
  if (repeats) option->take_all();
  if (repeats && parameter.is_positional()) option->expected(1, -1)->allow_extra_args();
  return option;
}

/// Gives Multics' `-force` its second dash, and refuses an option that there is not.
void check_options(const CLI::App& app, bool multics, std::vector<std::string>& arguments) {
  for (std::size_t at = 0; at < arguments.size() && arguments[at] != "--"; ++at) {
    std::string& argument = arguments[at];
    if (argument.size() < 2 || argument.front() != '-') continue;
    const std::string given = argument.substr(0, argument.find('='));
    if (multics && argument.size() > 2 && argument[1] != '-') argument.insert(0, "-");
    const std::string name = argument.substr(0, argument[1] == '-' ? argument.find('=') : 2);
    if (const CLI::Option* option = app.get_option_no_throw(name)) {
      if (option->get_items_expected_min() > 0 && name == argument) ++at;
      continue;
    }
    std::vector<std::string> known;
    for (const CLI::Option* option : app.get_options()) {
      for (const std::string& each : option->get_lnames()) {
        if (!each.starts_with("no_"))
          known.push_back((multics ? "-" : "--") + each);  // Never an opposite.
      }
    }
    throw Error{Fault::usage, "unknown option {}{}", given,
                base::suggest({known.begin(), known.end()}, given)};
  }
}

}  // namespace

std::optional<std::string> parse_arguments(const Usage& usage, std::vector<std::string> arguments) {
  CLI::App app{usage.summary, usage.name};
  app.formatter(std::make_shared<HelpFormatter>());
  app.footer(fmt::format("Example:\n  {}\n\nMore: man {}\n", usage.example, usage.name));
  app.set_help_flag("-h,--help", "show this and exit");
  app.set_version_flag("--version", "", "show the version and exit");
  std::map<const CLI::Option*, std::pair<const Parameter*, std::size_t>> uses;
  for (const Parameter& parameter : usage.parameters)
    uses[declare(app, parameter)] = {&parameter, 0};

  check_options(app, usage.multics, arguments);
  std::ranges::reverse(arguments);  // As CLI11 wants them.
  try {
    app.parse(arguments);
  } catch (const CLI::CallForHelp&) {
    return app.help();
  } catch (const CLI::CallForVersion&) {
    return fmt::format("{} (Reliquary) {}\n", usage.name, RELIQUARY_VERSION);
  } catch (const CLI::ParseError& error) {
    throw Error{Fault::usage, "{}", error.what()};
  }
  for (const auto& [option, others, needs] : usage.rules) {
    for (const std::string& other : others) {
      if (app.count(option) == 0 || (app.count(other) > 0) == needs) continue;
      throw Error{Fault::usage, "{} {} {}", option, needs ? "needs" : "cannot go with", other};
    }
  }
  for (const CLI::Option* option : app.parse_order()) {
    auto& [parameter, taken] = uses.at(option);
    const auto& values = option->results();
    if (taken == 1 && !parameter->value.empty() && parameter->count == Count::optional) {
      throw Error{Fault::usage, "{} may be given only once", option->get_name()};
    }
    parameter->take(values.at(taken++));
  }
  return std::nullopt;
}

}  // namespace reliquary::cli
