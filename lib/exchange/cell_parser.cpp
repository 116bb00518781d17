#include "exchange/cell_parser.h"

#include "base/names.h"
#include "base/time.h"
#include "base/utf8.h"
#include "exchange/field_names.h"
#include "value/decimal.h"
#include "value/text_form.h"

namespace reliquary::exchange {
namespace {

using base::Error;
using base::Fault;

std::string settled_number(std::string_view text, const NumberNotation& notation) {
  if (auto plain = plain_number(text, notation.mark, notation.has_groups)) return std::move(*plain);
  const char other = notation.mark == '.' ? ',' : '.';
  if (!plain_number(text, other) && !plain_number(text, notation.mark))
    throw Error{Fault::bad_value, "{} is not a number", base::quote(text)};
  throw Error{Fault::bad_value, "{} is not a number whose decimal mark is a {}", base::quote(text),
              notation.mark == '.' ? "point" : "comma"}
      .advise("--decimal point or --decimal comma says which the file has");
}

std::string number_in(std::string_view text, const NumberNotation& notation) {
  if (notation.is_settled) return settled_number(text, notation);
  const auto with_point = plain_number(text, '.');
  const auto with_comma = plain_number(text, ',');
  if (!with_point && !with_comma) return std::string{text};
  if (with_point == with_comma ||
      (value::Decimal::parse(text) && !(with_comma && notation.doubts_points)))
    return *with_point;
  if (!with_point || !with_comma) {
    throw Unsettled{
        Error{Fault::bad_value, "{} is not written as the numbers before it are", base::quote(text)}
            .advise("give --decimal point or --decimal comma")};
  }
  throw Unsettled{
      Error{Fault::bad_value, "it is not clear whether {} is {} or {}", base::quote(text),
            *with_point, *with_comma}
          .advise("give --decimal point for the first, or --decimal comma for the second")};
}

/// Nothing if there is no such day.
std::optional<std::string> date_in(std::string_view text, const WrittenMoment& moment,
                                   const DateNotation& notation) {
  const bool lacks_order = !moment.order && !notation.order;
  if (moment.has_short_year && (!notation.first_year || lacks_order)) {
    throw Unsettled{
        Error{Fault::bad_value, "{} has a year of two digits", base::quote(text)}.advise(
            fmt::format("give --first-year 1950 for the years 1950 to 2049, or the like{}",
                        moment.order ? "" : ", and --date-order dmy, mdy or ymd"))};
  }
  if (!lacks_order)
    return moment.date(notation.order.value_or(DateOrder::ymd), notation.first_year.value_or(0));
  auto day_first = moment.date(DateOrder::dmy, 0);
  const auto month_first = moment.date(DateOrder::mdy, 0);
  if (day_first == month_first) return day_first;
  Error error =
      day_first && month_first
          ? Error{Fault::bad_value, "it is not clear whether {} is {} or {}", base::quote(text),
                  *day_first, *month_first}
          : Error{Fault::bad_value, "it is not clear that all the dates are in the order of {}",
                  base::quote(text)};
  throw Unsettled{
      error.advise("give --date-order dmy if days come first, or --date-order mdy if months do")};
}

/// What is not understood is left as it is, for the ISO parser to refuse.
std::string moment_in(std::string_view text, value::Kind kind, const DateNotation& notation) {
  if (kind != value::Kind::time && text.size() == 8 && std::ranges::all_of(text, base::is_digit)) {
    std::string dashed = std::string{text}.insert(6, "-").insert(4, "-");
    if (dashed > "1300" && base::parse_date(dashed) &&
        notation.order.value_or(DateOrder::ymd) == DateOrder::ymd)
      return dashed;
  }
  const auto moment = WrittenMoment::scan(text);
  if (!moment && notation.order)
    throw Error{Fault::bad_value, "{} is not a {}", base::quote(text), value::Type{kind}.name()};
  if (!moment || moment->has_date == (kind == value::Kind::time)) return std::string{text};
  if (!moment->has_date) return moment->clock;
  const auto date = date_in(text, *moment, notation);
  if (!date) {
    throw Error{Fault::bad_value, "{} is not a date{}", base::quote(text),
                notation.order && !moment->order
                    ? fmt::format(" in the order {}", name_of(*notation.order))
                    : ""};
  }
  if (moment->clock.find_first_not_of("0:.") == std::string::npos) return *date;
  if (kind == value::Kind::timestamp) return *date + ' ' + moment->clock;
  throw Error{Fault::bad_value, "{} has a time of day, which a date would lose", base::quote(text)};
}

}  // namespace

void push_written(value::Column& column, std::string_view text, const value::Type& type,
                  const Notation& notation) {
  const auto push = [&](std::string_view plain) {
    value::push_parsed(column, plain, type, value::Excess::refuse);
  };
  if (base::find_invalid_utf8(text) != std::string_view::npos) {
    throw Unsettled{Error{Fault::bad_value, "{} is not UTF-8 text", base::quote(text)}.advise(
        encoding_advice(text))};
  }
  if (!type.is_number() && !type.is_temporal()) return push(text);
  text = trim_figure(text);
  if (text.empty()) return column.push_missing();
  if (type.is_number()) return push(number_in(text, notation.numbers));
  const bool is_iso = type.kind == value::Kind::date
                          ? base::parse_date(text).has_value()
                          : type.kind == value::Kind::timestamp && base::parse_date_and_time(text);
  is_iso ? push(text) : push(moment_in(text, type.kind, notation.dates));
}

}  // namespace reliquary::exchange
