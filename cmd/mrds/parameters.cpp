#include "cmd/mrds/parameters.h"

#include <fmt/ranges.h>

#include <algorithm>

#include "base/hash.h"
#include "base/whole_number.h"
#include "exchange/row_writer.h"

namespace reliquary::mrds {
namespace {

using base::Error;
using base::Fault;

/// A line that is put into itself doubles each time.
constexpr std::size_t kLongestLine = std::size_t{1} << 20U;

bool take_prefix(std::string_view& text, std::string_view prefix) {
  if (!text.starts_with(prefix)) return false;
  text.remove_prefix(prefix.size());
  return true;
}

}  // namespace

Parameters::Parameters(Words arguments, Subsystem* evaluator)
    : arguments_{std::move(arguments)},
      evaluator_{evaluator},
      unique_{"!" + base::to_hex(base::new_unique_id()).substr(0, 14)} {}

std::string Parameters::expand(std::string_view text) const {
  std::string line;
  bool is_in_quotes = false;
  const auto add = [&](std::string_view piece) {
    line += piece;
    is_in_quotes ^= std::ranges::count(piece, '"') % 2 == 1;
  };
  for (std::size_t at = 0; (at = text.find('&')) != std::string_view::npos;) {
    add(text.substr(0, at));
    text.remove_prefix(at + 1);
    add(reference(text, is_in_quotes));
    if (line.size() > kLongestLine)
      throw Error{Fault::limit, "a line may expand to at most {} bytes", kLongestLine};
  }
  return line += text;
}

std::string Parameters::reference(std::string_view& text, bool is_in_quotes) const {
  if (take_prefix(text, "&")) return "&";
  if (take_prefix(text, "!")) return unique_;
  for (const auto& [name, sign] :
       {std::pair{"SP", " "}, {"HT", "\t"}, {"NL", "\n"}, {"QT", "\""}, {"AMP", "&"}}) {
    if (take_prefix(text, name)) return sign;
  }
  if (const std::size_t end = text.find(')');
      end != std::string_view::npos && text.starts_with("is_defined(")) {
    const std::string_view name =
        std::exchange(text, text.substr(end + 1)).substr(0, end).substr(std::size("is_defined"));
    const std::size_t number = base::parse_whole_number<std::size_t>(name).value_or(0);
    return variables_.contains(name) || (number > 0 && number <= arguments_.size()) ? "true"
                                                                                    : "false";
  }
  if (text.starts_with("is_"))
    throw Error{Fault::syntax, "of the &is_ references, there is only &is_defined(NAME)"};
  if (take_prefix(text, "f&n")) return arguments_.empty() ? "" : arguments_.back();
  if (evaluator_ != nullptr && text.starts_with('[')) {
    const std::string_view inner = text.substr(1, cli::end_of_brackets(text, 0) - 2);
    text.remove_prefix(inner.size() + 2);
    const base::Nesting nesting = evaluator_->deeper();
    return evaluator_->evaluate(expand(inner));
  }
  for (const auto& [name, value] : variables_) {
    if (take_prefix(text, fmt::format("({})", name)) ||
        (name.starts_with("ec_") && take_prefix(text, name)))
      return value;
  }
  if (take_prefix(text, "n")) return std::to_string(arguments_.size());
  return argument(text, is_in_quotes).value_or("&");
}

std::optional<std::string> Parameters::argument(std::string_view& text, bool is_in_quotes) const {
  std::string_view rest = text;
  const bool doubles = take_prefix(rest, "q");
  const bool requotes = !doubles && take_prefix(rest, "r");
  const bool takes_all = take_prefix(rest, "f");
  const bool is_long = rest.starts_with('(') && rest.find(')') != std::string_view::npos;
  const std::string_view digits = is_long ? rest.substr(1, rest.find(')') - 1) : rest.substr(0, 1);
  const auto number = base::parse_whole_number<std::size_t>(digits);
  if (!number || *number == 0) return std::nullopt;
  text = rest.substr(digits.size() + (is_long ? 2 : 0));
  const auto doubled = [](const std::string& it) {
    const std::string quoted = exchange::in_quotes(it);
    return quoted.substr(1, quoted.size() - 2);
  };
  Words chosen;
  for (std::size_t at = *number - 1; at < arguments_.size() && (takes_all || chosen.empty());
       ++at) {
    const std::string word = requotes ? exchange::in_quotes(arguments_[at]) : arguments_[at];
    chosen.push_back(doubles || (requotes && is_in_quotes) ? doubled(word) : word);
  }
  return chosen.empty() && requotes && !takes_all ? "\"\"" : fmt::to_string(fmt::join(chosen, " "));
}

}  // namespace reliquary::mrds
