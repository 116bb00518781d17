#include "exchange/infer.h"

#include <algorithm>

#include "base/names.h"
#include "base/time.h"
#include "value/decimal.h"

namespace reliquary::exchange {
namespace {

using value::Type;

constexpr int kSpareDigits = 3;
constexpr int kWideDigits = 38;

bool is_digits(std::string_view text) {
  return !text.empty() && std::ranges::all_of(text, base::is_digit);
}

/// What the values of one field so far have in common.
class Evidence {
 public:
  void add(std::string_view text, bool is_json_number) {
    if (!numbers_ && !dates_) return;
    text = base::trim(text);
    if (text.empty()) return;
    any_ = true;
    dates_ = dates_ && base::parse_date(text);
    numbers_ =
        numbers_ && (add_plain_number(text) || (is_json_number && add_floating_number(text)));
  }

  Type type(const FileField& field) const {
    const Type text = Type::text(value::kMaxLength, value::Tail::kept);
    if (!any_ || field.has_strings) return text;
    if (dates_) return Type::date();
    if (!numbers_) return text;
    const int digits = whole_digits_ + scale_;
    if (floating_)
      return digits <= value::kMaxDigits ? Type::decimal_float(value::kMaxDigits) : text;
    if (scale_ == 0 && fits_word_) return Type::integer();
    for (const int size : {value::kMaxWordDigits, kWideDigits}) {
      if (digits + kSpareDigits <= size) return Type::decimal(size, scale_);
    }
    return digits <= value::kMaxDigits ? Type::decimal(value::kMaxDigits, scale_) : text;
  }

 private:
  /// Only as numbers are printed: no plus, no leading zero, no exponent, no minus before zero.
  bool add_plain_number(std::string_view text) {
    const std::string_view size = text.substr(text.starts_with('-') ? 1 : 0);
    const std::string_view whole = size.substr(0, size.find('.'));
    const std::string_view fraction = size.substr(std::min(whole.size() + 1, size.size()));
    if (!is_digits(whole) || (whole.size() > 1 && whole.starts_with('0')) ||
        (whole.size() < size.size() && !is_digits(fraction)) || text == "-0") {
      return false;
    }
    whole_digits_ = std::max(whole_digits_, static_cast<int>(whole.size()));
    scale_ = std::max(scale_, static_cast<int>(fraction.size()));
    if (fits_word_ && whole.size() > value::kMaxWordDigits) {
      const auto number = value::Decimal::parse(text);
      fits_word_ = number && number->to_scaled(0);
    }
    return true;
  }

  bool add_floating_number(std::string_view text) {
    const auto number = value::Decimal::parse(text);
    floating_ = true;
    return number && std::ssize(number->digits()) <= value::kMaxDigits &&
           std::abs(number->magnitude() - 1) <= value::kMaxExponent;
  }

  bool any_ = false;
  bool numbers_ = true;
  bool dates_ = true;
  bool fits_word_ = true;
  bool floating_ = false;
  int whole_digits_ = 0;
  int scale_ = 0;
};

}  // namespace

std::vector<Type> infer_types(RecordReader& reader) {
  std::vector<Evidence> evidence(reader.fields().size());
  while (reader.next()) {
    evidence.resize(reader.fields().size());
    for (std::size_t at = 0; at < evidence.size(); ++at) {
      const FileField& field = reader.fields()[at];
      for (std::size_t row = 0; row < reader.records(); ++row)
        evidence[at].add(field.text.string(row), field.has_numbers);
    }
  }
  std::vector<Type> types;
  for (std::size_t at = 0; at < evidence.size(); ++at)
    types.push_back(evidence[at].type(reader.fields()[at]));
  return types;
}

}  // namespace reliquary::exchange
