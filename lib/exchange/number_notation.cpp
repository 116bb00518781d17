#include "exchange/number_notation.h"

#include <algorithm>
#include <array>

#include "base/names.h"

namespace reliquary::exchange {
namespace {

constexpr std::string_view kNoBreakSpace = "\u00A0";
constexpr std::array<std::string_view, 8> kGroupMarks{",",           ".",      " ",      "'",
                                                      kNoBreakSpace, "\u202F", "\u2009", "\u2019"};

bool take(std::string_view& text, std::string_view prefix) {
  if (!text.starts_with(prefix)) return false;
  text.remove_prefix(prefix.size());
  return true;
}

/// Moves digits from `text` to `out`, and returns how many.
std::size_t move_digits(std::string_view& text, std::string& out) {
  const std::string_view digits{text.begin(), std::ranges::find_if_not(text, base::is_digit)};
  out += digits;
  text.remove_prefix(digits.size());
  return digits.size();
}

std::string take_sign(std::string_view& text) {
  if (take(text, "-") || take(text, "\u2212")) return "-";
  if (take(text, "+")) return "+";
  const bool is_bracketed = text.starts_with('(') && text.ends_with(')');
  if (!is_bracketed && !text.ends_with('-')) return "";
  text.remove_suffix(1);
  text.remove_prefix(is_bracketed ? 1 : 0);
  return "-";
}

}  // namespace

std::string_view trim_figure(std::string_view text) {
  for (text = base::trim(text); take(text, kNoBreakSpace);) text = base::trim(text);
  while (text.ends_with(kNoBreakSpace))
    text = base::trim(text.substr(0, text.size() - kNoBreakSpace.size()));
  return text;
}

std::optional<std::string> plain_number(std::string_view text, char mark, bool has_groups) {
  text = trim_figure(text);
  std::string plain = take_sign(text);
  const bool starts_with_zero = text.starts_with('0');
  std::size_t digits = move_digits(text, plain);
  const auto* group =
      std::ranges::find_if(kGroupMarks, [&](std::string_view it) { return text.starts_with(it); });
  if (group != kGroupMarks.end() && group->front() != mark) {
    if (!has_groups || digits == 0 || digits > 3 || starts_with_zero) return std::nullopt;
    while (take(text, *group)) {
      if (move_digits(text, plain) != 3) return std::nullopt;
    }
  }
  if (take(text, {&mark, 1})) digits += move_digits(text, plain += '.');
  if (take(text, "e") || take(text, "E")) {
    plain += take(text, "-") ? "e-" : (take(text, "+") ? "e+" : "e");
    if (move_digits(text, plain) == 0) return std::nullopt;
  }
  return digits > 0 && text.empty() ? std::optional{std::move(plain)} : std::nullopt;
}

}  // namespace reliquary::exchange
