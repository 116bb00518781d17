#include "value/type_name.h"

#include <array>

#include "base/error.h"
#include "base/names.h"
#include "base/whole_number.h"

namespace reliquary::value {
namespace {

using base::Error;
using base::Fault;

constexpr int kMostBits = 255;

struct Named {
  std::string_view name;
  Type type;
};

const std::array kPlain{
    Named{"i1", Type::integer(7)},
    Named{"i2", Type::integer(15)},
    Named{"i4", Type::integer(31)},
    Named{"i8", Type::integer(63)},
    Named{"f4", Type::real(4)},
    Named{"f8", Type::real(8)},
    Named{"date", Type::date()},
    Named{"time", Type::time()},
    Named{"timestamp", Type::timestamp()},
};

/// Each with the largest size allowed.
const std::array kSized{
    Named{"c", Type::text()},
    Named{"uc", Type::text()},
    Named{"vc", Type::text(kMaxLength, Tail::kept)},
    Named{"bin", Type::bytes(kMaxLength, Tail::dropped)},
    Named{"ubin", Type::bytes(kMaxLength, Tail::filled)},
    Named{"bcd", Type::decimal(kMaxDigits, 0)},
    Named{"ubcd", Type::decimal(kMaxDigits, 0)},
    Named{"bcdflt", Type::decimal_float(kMaxDigits)},
    Named{"ubcdflt", Type::decimal_float(kMaxDigits)},
};

/// The most negative number if `text` is none.
int number_in(std::string_view text) {
  return base::parse_whole_number<int>(base::trim(text)).value_or(INT32_MIN);
}

Type with_size(std::string_view name, Type type, int size) {
  if (size < 1 || size > type.size)
    throw Error{Fault::bad_value, "{} needs a size from 1 to {}", name, type.size};
  type.size = size;
  return type;
}

/// As in `decimal(9,2)`: `name` is what comes before the parentheses, and `after` what follows.
std::optional<Type> with_numbers(std::string_view name, std::string_view numbers,
                                 std::string_view after) {
  const std::size_t comma = numbers.find(',');
  const int size = number_in(numbers.substr(0, comma));
  const int scale = comma == std::string_view::npos ? 0 : number_in(numbers.substr(comma + 1));
  if (name == "bit" && scale == 0 && (after.empty() || after == "varying"))
    return with_size(name, Type::bits(kMaxLength, after.empty() ? Tail::filled : Tail::kept), size);
  if (!after.empty() || scale < -kMostBits || scale > kMostBits) return std::nullopt;
  if (name == "decimal") return with_size(name, Type::decimal(kMaxDigits, scale), size);
  if (name != "fixed bin") return std::nullopt;
  const bool is_integer = scale == 0 && size <= Type::integer().size;
  return with_size(name, {is_integer ? Kind::integer : Kind::binary_fixed, kMostBits, scale}, size);
}

std::optional<Type> find_type(std::string_view name) {
  if (const auto* plain = std::ranges::find(kPlain, name, &Named::name); plain != kPlain.end())
    return plain->type;
  if (const std::size_t open = name.find('('), close = name.find(')');
      open < close && close < name.size())
    return with_numbers(base::trim(name.substr(0, open)), name.substr(open + 1, close - open - 1),
                        base::trim(name.substr(close + 1)));
  const std::string_view letters{name.begin(), std::ranges::find_if(name, base::is_digit)};
  const auto* sized = std::ranges::find(kSized, letters, &Named::name);
  if (sized == kSized.end()) return std::nullopt;
  return with_size(letters, sized->type, number_in(name.substr(letters.size())));
}

}  // namespace

Type type_named(std::string_view name) {
  constexpr std::string_view kComplex = "complex ";
  const std::string lowered = base::lower_case(base::trim(name));
  const bool is_complex = lowered.starts_with(kComplex);
  std::optional<Type> type =
      find_type(std::string_view{lowered}.substr(is_complex ? kComplex.size() : 0));
  if (!type || (is_complex && !type->is_number())) {
    throw Error{Fault::not_found, "{} is not a format", base::quote(name)}.advise(
        "the formats are i1 i2 i4 i8 f4 f8 cN ucN vcN bcdN ubcdN bcdfltN ubcdfltN binN ubinN "
        "decimal(P,S) date time timestamp");
  }
  type->complex = is_complex;
  return *type;
}

}  // namespace reliquary::value
