#include "exchange/evidence.h"

#include "base/names.h"
#include "base/time.h"
#include "value/decimal.h"

namespace reliquary::exchange {
namespace {

using value::Type;

constexpr int kSpareDigits = 3;
constexpr int kWideDigits = 38;
constexpr std::size_t kMostSpellings = 4096;
constexpr std::size_t kLongestFigure = 200;
constexpr int kLeapCentury = 2000;

bool is_stopgap(std::string_view text) {
  static const base::Names kStopgaps{"null", "na",  "n/a", "#n/a", "nan",
                                     "none", "\\N", "-",   "?",    "total"};
  return base::find_name(kStopgaps, text).has_value();
}

}  // namespace

void NumberEvidence::add_digits(std::string_view digits) {
  are_numbers_ = are_numbers_ && (digits.size() == 1 || !digits.starts_with('0'));
  whole_digits_ = std::max(whole_digits_, static_cast<int>(digits.size()));
  code_length_.reset();
}

/// Sections 1.1 and 1.10 are not one number.
void NumberEvidence::note_spelling(std::string_view plain) {
  const std::string shortest{plain.substr(0, plain.find_last_not_of('0') + 1)};
  if (shortest.ends_with('.')) return;
  if (lengths_.size() < kMostSpellings) lengths_.try_emplace(shortest, plain.size());
  const auto known = lengths_.find(shortest);
  are_numbers_ = known == lengths_.end() || known->second == plain.size();
}

void NumberEvidence::add(std::string_view text, const std::optional<std::string>& plain,
                         bool is_declared) {
  // Only as numbers are printed: no plus, no leading zero, no minus before zero or at the end.
  are_numbers_ = are_numbers_ && plain && !text.starts_with('+') && base::is_digit(text.back()) &&
                 (is_declared || *plain != "-0");
  if (!are_numbers_) return;
  const std::size_t exponent = plain->find('e');
  const std::string_view size =
      std::string_view{*plain}.substr(0, exponent).substr(plain->starts_with('-') ? 1 : 0);
  const std::size_t whole = std::min(size.find('.'), size.size());
  const std::size_t scale = size.size() - std::min(whole + 1, size.size());
  const bool is_code =
      scale == 0 && text.size() > plain->size() + 1 && text.find(',') == std::string_view::npos;
  const std::size_t length = std::ranges::count(text, '.') == 3 ? 1 : text.size();
  code_length_ = is_code && (code_length_ == 0 || code_length_ == length) ? std::optional{length}
                                                                          : std::nullopt;
  whole_digits_ = std::max(whole_digits_, static_cast<int>(whole));
  scale_ = std::max(scale_, static_cast<int>(scale));
  are_numbers_ = whole < 2 || !size.starts_with('0');
  if (exponent != std::string::npos) {
    const value::Decimal number = value::Decimal::parse(*plain).value_or(value::Decimal{});
    // A code such as 314e59 has neither a point nor a sign in it.
    are_numbers_ = are_numbers_ &&
                   (is_declared || scale > 0 || !base::is_digit((*plain)[exponent + 1])) &&
                   std::abs(number.magnitude() - 1) <= value::kMaxExponent;
    have_exponents_ = true;
  } else if (scale > 0 && are_numbers_ && !is_declared) {
    note_spelling(*plain);
  } else if (whole > value::kMaxWordDigits && fit_words_) {
    fit_words_ = value::Decimal::parse(*plain).value_or(value::Decimal{}).to_scaled(0).has_value();
  }
  const std::size_t first = std::min(size.find_first_not_of("0."), size.size());
  significant_digits_ = std::max(significant_digits_, static_cast<int>(size.size() - first) -
                                                          (first < whole && scale > 0 ? 1 : 0));
}

std::optional<Type> NumberEvidence::type() const {
  if (!are_numbers_ || code_length_.value_or(0) > 0) return std::nullopt;
  const int digits = whole_digits_ + scale_;
  if (have_exponents_ || digits > value::kMaxDigits) {
    const bool fits = have_exponents_ && significant_digits_ <= value::kMaxDigits;
    return fits ? std::optional{Type::decimal_float(value::kMaxDigits)} : std::nullopt;
  }
  if (scale_ == 0 && fit_words_) return Type::integer();
  for (const int size : {value::kMaxWordDigits, kWideDigits}) {
    if (digits + kSpareDigits <= size) return Type::decimal(size, scale_);
  }
  return Type::decimal(value::kMaxDigits, scale_);
}

void Evidence::add(std::string_view text, Cell::Kind kind, bool infers) {
  is_text = is_text || (infers && kind == Cell::Kind::string);
  text = trim_figure(text);
  if ((infers && is_text) || text.empty()) return;
  if (text.size() <= value::kMaxWordDigits && std::ranges::all_of(text, base::is_digit)) {
    has_values = true;
    with_point.add_digits(text);
    with_comma.add_digits(text);
    are_dates = are_times = false;
    return;
  }
  if (infers && !base::is_digit(text.back()) && is_stopgap(text)) {
    stopgap = text;
    return;
  }
  has_values = true;
  const bool is_declared = kind == Cell::Kind::number;
  const bool may_be_figure = text.size() <= kLongestFigure;
  const auto by_point = may_be_figure ? plain_number(text, '.') : std::nullopt;
  const auto by_comma = is_declared || !may_be_figure ? by_point : plain_number(text, ',');
  with_point.add(text, by_point, is_declared);
  with_comma.add(text, by_comma, is_declared);
  marks.add(by_point.has_value(), by_comma.has_value());
  const auto moment = by_point || by_comma ? std::nullopt : WrittenMoment::scan(text);
  are_times = are_times && moment && !moment->has_date && moment->has_seconds;
  if (!moment || !moment->has_date) {
    are_dates = false;
  } else {
    const bool day_first = moment->date(DateOrder::dmy, kLeapCentury).has_value();
    const bool month_first = moment->date(DateOrder::mdy, kLeapCentury).has_value();
    if (!moment->has_short_year) orders.add(day_first, month_first);
    // A version, such as 1.2.10, is not a date.
    const bool is_code = moment->has_short_year && !moment->order && moment->separator != '/';
    are_dates = are_dates && !is_code && (day_first || month_first);
    have_clocks = have_clocks || !moment->clock.empty();
    have_dots = have_dots || moment->separator == '.';
  }
  is_text = infers && !by_point && !by_comma && !are_dates && !are_times;
}

}  // namespace reliquary::exchange
