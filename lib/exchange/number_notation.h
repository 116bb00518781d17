#pragma once

#include <optional>
#include <string>

namespace reliquary::exchange {

/// How the numbers of one field are written. Until it is settled, only those that can mean just one
/// thing, or that are plain, may be read.
struct NumberNotation {
  char mark = '.';
  bool is_settled = false;
  bool has_groups = true;
  bool doubts_points = false;  ///< Whether, until then, `1.234` might be a whole number.
};

/// `text` as Decimal::parse takes it, if it is a number with the decimal mark `mark`. Its thousands
/// may be set off by the other mark, a blank or an apostrophe. If it is negative it may be in
/// parentheses, or have its minus last.
std::optional<std::string> plain_number(std::string_view text, char mark, bool has_groups = true);

/// `text` without blanks around it, those that do not break included.
std::string_view trim_figure(std::string_view text);

}  // namespace reliquary::exchange
