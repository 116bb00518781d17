#include "exchange/date_notation.h"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>

#include "base/months.h"
#include "base/names.h"
#include "base/time.h"
#include "exchange/number_notation.h"

namespace reliquary::exchange {
namespace {

constexpr std::size_t kLongestMoment = 48;

/// A run of digits or of letters in a date, and what comes after it.
struct Piece {
  int number = 0;
  std::size_t digits = 0;  ///< None for a month's name.
  std::string_view after;
};

std::string_view take_while(std::string_view& text, bool (*holds)(char)) {
  const std::string_view run{text.begin(), std::ranges::find_if_not(text, holds)};
  text.remove_prefix(run.size());
  return run;
}

std::optional<Piece> take_piece(std::string_view& text) {
  Piece piece;
  if (const std::string_view digits = take_while(text, base::is_digit); !digits.empty()) {
    if (digits.size() > 4 || digits.size() == 3) return std::nullopt;
    piece.digits = digits.size();
    std::from_chars(digits.data(), digits.data() + digits.size(), piece.number);
  } else {
    const auto month = base::month_named(take_while(text, base::is_letter));
    if (!month) return std::nullopt;
    piece.number = *month;
  }
  piece.after = take_while(
      text, [](char c) { return std::string_view{"/-., "}.find(c) != std::string_view::npos; });
  return piece;
}

bool scan_date(std::string_view text, WrittenMoment& moment) {
  std::array<Piece, 3> pieces;
  for (std::size_t at = 0; at < pieces.size(); ++at) {
    const auto piece = take_piece(text);
    if (!piece) return false;
    pieces[at] = *piece;
    moment.parts[at] = piece->number;
  }
  const auto& [first, second, third] = pieces;
  if (!text.empty() || !third.after.empty() || third.digits == 0 || second.digits == 4)
    return false;
  if (first.digits == 0 || second.digits == 0) {
    if (first.digits == second.digits) return false;
    moment.order = first.digits == 0 ? DateOrder::mdy : DateOrder::dmy;
  } else {
    if (first.after != second.after || first.after.find_first_of("/-.") != 0 ||
        first.after.size() != 1)
      return false;
    moment.separator = first.after.front();
  }
  if (first.digits == 4) moment.order = DateOrder::ymd;
  moment.has_date = true;
  moment.has_short_year = first.digits != 4 && third.digits != 4;
  return first.digits == 4 ? third.digits <= 2 : third.digits >= 2;
}

bool scan_clock(std::string_view text, WrittenMoment& moment) {
  const std::string lowered = base::lower_case(text);
  const bool is_by_twelves = lowered.ends_with("am") || lowered.ends_with("pm");
  if (is_by_twelves) text = trim_figure(text.substr(0, text.size() - 2));
  if (text.ends_with("\u202F")) text.remove_suffix(3);
  const std::string_view digits = take_while(text, base::is_digit);
  int hours = 0;
  std::from_chars(digits.data(), digits.data() + digits.size(), hours);
  if (digits.empty() || digits.size() > 2 || (is_by_twelves && (hours < 1 || hours > 12)))
    return false;
  if (is_by_twelves) hours = hours % 12 + (lowered.ends_with("pm") ? 12 : 0);
  moment.clock = fmt::format("{:02}{}", hours, text);
  std::ranges::replace(moment.clock, ',', '.');
  moment.has_seconds = std::ranges::count(text, ':') == 2;
  return base::parse_time_of_day(moment.clock).has_value();
}

}  // namespace

std::optional<WrittenMoment> WrittenMoment::scan(std::string_view text) {
  text = trim_figure(text);
  if (text.empty() || text.size() > kLongestMoment) return std::nullopt;
  WrittenMoment moment;
  if (const std::size_t colon = text.find(':'); colon != std::string_view::npos) {
    const std::size_t start = text.substr(0, colon).find_last_not_of("0123456789") + 1;
    if (!scan_clock(text.substr(start), moment)) return std::nullopt;
    if (start == 0) return moment;
    if (text[start - 1] != ' ' && text[start - 1] != 'T') return std::nullopt;
    text = text.substr(0, text.substr(0, start - 1).find_last_not_of(", ") + 1);
  }
  return scan_date(text, moment) ? std::optional{moment} : std::nullopt;
}

std::optional<std::string> WrittenMoment::date(DateOrder assumed, int first_year) const {
  static constexpr std::array<std::array<std::size_t, 3>, 3> kYearMonthDay{
      {{2, 1, 0}, {2, 0, 1}, {0, 1, 2}}};
  if (!order && !has_short_year && assumed == DateOrder::ymd) return std::nullopt;
  const auto [year_at, month_at, day_at] =
      kYearMonthDay[static_cast<std::size_t>(order.value_or(assumed))];
  int year = parts[year_at];
  if (has_short_year) year = first_year + (year + 100 - first_year % 100) % 100;
  std::string text = fmt::format("{:04}-{:02}-{:02}", year, parts[month_at], parts[day_at]);
  return base::parse_date(text) ? std::optional{std::move(text)} : std::nullopt;
}

std::string_view name_of(DateOrder order) {
  return order == DateOrder::dmy ? "dmy" : (order == DateOrder::mdy ? "mdy" : "ymd");
}

}  // namespace reliquary::exchange
