#include "cli/arguments.h"

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <algorithm>
#include <map>
#include <span>

#include "base/error.h"
#include "base/names.h"

namespace reliquary::cli {
namespace {

using base::Error;
using base::Fault;
using Count = Parameter::Count;

constexpr std::size_t kHelpColumn = 30;
/// No argument can have this in it.
constexpr char kGuard = '\0';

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
  const bool repeats = parameter.count >= Count::any;
  if (!parameter.is_positional() && parameter.value.empty()) {
    return app.add_flag(parameter.names, parameter.help)->disable_flag_override();
  }
  CLI::Option* option =
      app.add_option(parameter.names)->description(parameter.help)->option_text(parameter.value);
  option->required(parameter.count == Count::required || parameter.count == Count::at_least_one);
  if (repeats || !parameter.is_positional()) option->take_all();  // We refuse a repeat ourselves.
  if (repeats && parameter.is_positional()) option->expected(1, -1)->allow_extra_args();
  return option;
}

Error unknown_option(const CLI::App& app, std::string_view dashes, const std::string& given) {
  std::vector<std::string> known;
  for (const CLI::Option* option : app.get_options()) {
    for (const std::string& each : option->get_lnames()) {
      if (!each.starts_with("no_"))
        known.push_back(std::string{dashes} + each);  // Never an opposite.
    }
  }
  return {Fault::usage, "unknown option {}{}", given,
          base::suggest({known.begin(), known.end()}, given)};
}

/// Checks a long option, or a group of short ones, and says whether the next argument is a value.
bool awaits_value(const CLI::App& app, const std::string& argument) {
  const std::string before_sign = argument.substr(0, argument.find('='));
  const auto takes_value = [&](const std::string& name) {
    const CLI::Option* option = app.get_option_no_throw(name);
    if (option == nullptr) throw unknown_option(app, "--", before_sign);
    return option->get_items_expected_min() > 0;
  };
  if (argument[1] == '-') {
    if (takes_value(before_sign)) return before_sign == argument;
    if (before_sign != argument) throw Error{Fault::usage, "{} takes no =", before_sign};
    return false;
  }
  for (std::size_t at = 1; at < argument.size(); ++at) {
    if (takes_value({'-', argument[at]})) return at + 1 == argument.size();
  }
  return false;
}

/// Checks that the options are known, and guards the values that CLI11 would misread: it takes the
/// next argument for the value of `--name=`, and `[a,b]` for a list.
std::vector<std::string> prepare(const CLI::App& app, const std::vector<std::string>& arguments) {
  std::vector<std::string> prepared;
  bool are_options_over = false;
  bool is_value = false;
  for (const std::string& argument : arguments) {
    prepared.push_back(argument.starts_with('[') && argument.ends_with(']') ? argument + kGuard
                                                                            : argument);
    if (std::exchange(is_value, false) || argument.size() < 2 || argument.front() != '-') continue;
    are_options_over = are_options_over || argument == "--";
    if (are_options_over) continue;
    is_value = awaits_value(app, argument);
    if (is_value && &argument == &arguments.back())
      throw Error{Fault::usage, "{} needs a value", argument};
    if (argument[1] == '-' && argument.find('=') == argument.size() - 1) prepared.back() += kGuard;
  }
  return prepared;
}

using Uses = std::vector<std::pair<const CLI::Option*, std::string>>;

Uses read_unix(CLI::App& app, std::vector<std::string> arguments) {
  arguments = prepare(app, arguments);
  std::ranges::reverse(arguments);  // As CLI11 wants them.
  try {
    app.parse(arguments);
  } catch (const CLI::CallForHelp&) {
    return {{app.get_help_ptr(), ""}};
  } catch (const CLI::CallForVersion&) {
    return {{app.get_version_ptr(), ""}};
  } catch (const CLI::ExtrasError&) {
    std::vector<std::string> extras = app.remaining();
    if (extras.size() > 1 && extras.front() == "--") extras.erase(extras.begin());
    throw Error{Fault::usage, "{} was not expected", extras.at(0).c_str()};
  } catch (const CLI::ParseError& error) {
    throw Error{Fault::usage, "{}", error.what()};
  }
  Uses uses;
  std::map<const CLI::Option*, std::size_t> taken;
  for (const CLI::Option* option : app.parse_order()) {
    const std::string& value = option->results().at(taken[option]++);
    uses.emplace_back(option, value.substr(0, value.find(kGuard)));
  }
  return uses;
}

using Declared = std::map<const CLI::Option*, const Parameter*>;

/// CLI11 has no long options with one dash, nor lists that end at the next option.
class MulticsReader {
 public:
  MulticsReader(const CLI::App& app, const Usage& usage, const Declared& declared,
                const std::vector<std::string>& arguments)
      : app_{app},
        usage_{usage},
        declared_{declared},
        left_{arguments},
        positionals_{app.get_options([](const CLI::Option* it) { return it->get_positional(); })} {}

  Uses read() {
    while (!left_.empty()) {
      const std::string word = take();
      if (word == "--" && !std::exchange(are_options_over_, true)) continue;
      if (!is_option(word)) {
        positional(word);
      } else if (const CLI::Option* option = find(word); declared_.contains(option)) {
        values_of(option, word);
      } else {
        return {{option, ""}};
      }
    }
    for (const CLI::Option* option : positionals_) {
      if (option->get_required() &&
          std::ranges::count(uses_, option, &Uses::value_type::first) == 0)
        throw Error{Fault::usage, "{} is required", option->get_name(true)};
    }
    return std::move(uses_);
  }

 private:
  const std::string& take() { return std::exchange(left_, left_.subspan(1)).front(); }

  const CLI::Option* find(const std::string& word) const {
    const std::string name = word.substr(0, word.find('='));
    const CLI::Option* option = app_.get_option_no_throw(name);
    if (option == nullptr) option = app_.get_option_no_throw('-' + name);
    if (option == nullptr && (!usage_.takes_dashes || word.starts_with("--")))
      throw unknown_option(app_, "-", name);
    // Among values, a request for help would pass for a request that had succeeded.
    return usage_.takes_dashes && !uses_.empty() && !declared_.contains(option) ? nullptr : option;
  }

  bool is_option(const std::string& word) const {
    const bool has_dash = word.size() > 1 && word.front() == '-' && !base::is_digit(word[1]);
    return has_dash && !are_options_over_ && find(word) != nullptr;
  }

  void positional(const std::string& word) {
    if (next_ == positionals_.size())
      throw Error{Fault::usage, "{} was not expected", base::quote(word)};
    const CLI::Option* option = positionals_[next_];
    uses_.emplace_back(option, word);
    const Count count = declared_.at(option)->count;
    if (count < Count::any) ++next_;
    while (count == Count::rest && !left_.empty()) uses_.emplace_back(option, take());
  }

  void values_of(const CLI::Option* option, const std::string& word) {
    const Parameter& parameter = *declared_.at(option);
    const std::size_t sign = word.find('=');
    if ((parameter.value.empty() || parameter.count == Count::two) && sign != std::string::npos)
      throw Error{Fault::usage, "{} takes no =", word.substr(0, sign)};
    if (parameter.value.empty() || parameter.count >= Count::words) uses_.emplace_back(option, "");
    if (sign != std::string::npos) {
      uses_.emplace_back(option, word.substr(sign + 1));
    } else if (parameter.count == Count::two) {
      if (left_.size() < 2) throw Error{Fault::usage, "{} needs {}", word, parameter.value};
      uses_.emplace_back(option, take());
      uses_.emplace_back(option, take());
    } else if (parameter.count >= Count::words) {
      while (!left_.empty() && (parameter.count == Count::rest ||
                                (left_.front() != "--" && !is_option(left_.front()))))
        uses_.emplace_back(option, take());
    } else if (!parameter.value.empty()) {
      if (left_.empty()) throw Error{Fault::usage, "{} needs {}", word, parameter.value};
      uses_.emplace_back(option, take());
    }
  }

  const CLI::App& app_;
  const Usage& usage_;
  const Declared& declared_;
  std::span<const std::string> left_;
  std::vector<const CLI::Option*> positionals_;
  std::size_t next_ = 0;
  bool are_options_over_ = false;
  Uses uses_;
};

}  // namespace

std::optional<std::string> parse_arguments(const Usage& usage, std::vector<std::string> arguments) {
  CLI::App app{usage.summary, usage.name};
  app.formatter(std::make_shared<HelpFormatter>());
  app.footer(fmt::format("Example:\n  {}\n\nMore: man {}\n", usage.example,
                         usage.page.empty() ? usage.name : usage.page));
  app.set_help_flag("-h,--help", "show this and exit");
  app.set_version_flag("--version", "", "show the version and exit");
  Declared declared;
  for (const Parameter& parameter : usage.parameters)
    declared[declare(app, parameter)] = &parameter;
  const Uses uses = usage.multics ? MulticsReader{app, usage, declared, arguments}.read()
                                  : read_unix(app, std::move(arguments));
  const auto count = [&](const CLI::Option* option) {
    return std::ranges::count(uses, option, &Uses::value_type::first);
  };
  if (count(app.get_help_ptr()) > 0) return app.help();
  if (count(app.get_version_ptr()) > 0)
    return fmt::format("{} (Reliquary) {}\n", usage.name, RELIQUARY_VERSION);
  for (const auto& [option, others, needs] : usage.rules) {
    for (const std::string& other : others) {
      if (count(app.get_option(option)) == 0 || (count(app.get_option(other)) > 0) == needs)
        continue;
      const std::size_t dashes = usage.multics ? 1 : 0;
      throw Error{Fault::usage, "{} {} {}", option.substr(dashes),
                  needs ? "needs" : "cannot go with", other.substr(dashes)};
    }
  }
  for (const auto& [option, text] : uses) {
    const Parameter& parameter = *declared.at(option);
    if (!usage.multics && !parameter.value.empty() && parameter.count == Count::optional &&
        count(option) > 1)
      throw Error{Fault::usage, "{} may be given only once", option->get_name()};
    parameter.take(text);
  }
  return std::nullopt;
}

}  // namespace reliquary::cli
