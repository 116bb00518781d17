#include "machine/formats.h"

#include <algorithm>
#include <array>
#include <charconv>

#include "base/error.h"
#include "base/names.h"

namespace reliquary::machine {
namespace {

using base::Error;
using base::Fault;
using value::Tail;
using value::Type;

struct Plain {
  std::string_view name;
  Type type;
};

struct Sized {
  std::string_view name;
  Type type;  ///< With the largest size allowed.
};

const std::array kPlain{
    Plain{"i1", Type::integer(7)},
    Plain{"i2", Type::integer(15)},
    Plain{"i4", Type::integer(31)},
    Plain{"i8", Type::integer(63)},
    Plain{"f4", Type::real(4)},
    Plain{"f8", Type::real(8)},
    Plain{"date", Type::date()},
    Plain{"time", Type::time()},
    Plain{"timestamp", Type::timestamp()},
};

const std::array kSized{
    Sized{"c", Type::text()},
    Sized{"uc", Type::text()},
    Sized{"vc", Type::text(value::kMaxLength, Tail::kept)},
    Sized{"bin", Type::bytes(value::kMaxLength, Tail::dropped)},
    Sized{"ubin", Type::bytes(value::kMaxLength, Tail::filled)},
    Sized{"bcd", Type::decimal(value::kMaxDigits, 0)},
    Sized{"ubcd", Type::decimal(value::kMaxDigits, 0)},
    Sized{"bcdflt", Type::decimal_float(value::kMaxDigits)},
    Sized{"ubcdflt", Type::decimal_float(value::kMaxDigits)},
};

Type fixed_decimal(const std::vector<int>& numbers) {
  if (numbers.size() != 2 || numbers[0] < 1 || numbers[0] > value::kMaxDigits ||
      numbers[1] > numbers[0]) {
    throw Error{Fault::bad_value,
                "write decimal(9,2) for 9 digits, 2 of them after the point; the most is {}",
                value::kMaxDigits};
  }
  return Type::decimal(numbers[0], numbers[1]);
}

Type with_size(const Sized& sized, std::string_view digits) {
  Type type = sized.type;
  int size = 0;
  const char* end = digits.data() + digits.size();
  if (std::from_chars(digits.data(), end, size).ptr != end || size < 1 || size > type.size) {
    throw Error{Fault::bad_value, "{0} needs a size from 1 to {1}, as in {0}9", sized.name,
                type.size};
  }
  // BCD always has an odd number of digits.
  type.size = type.is_number() ? size | 1 : size;
  return type;
}

Type resolve(const Format& format) {
  const std::string name = base::lower_case(format.name.text);
  if (name == "decimal") return fixed_decimal(format.numbers);
  const std::string_view letters{name.begin(), std::ranges::find_if(name, base::is_digit)};
  if (format.numbers.empty()) {
    if (const auto* plain = std::ranges::find(kPlain, name, &Plain::name); plain != kPlain.end())
      return plain->type;
    if (const auto* sized = std::ranges::find(kSized, letters, &Sized::name);
        sized != kSized.end()) {
      return with_size(*sized, std::string_view{name}.substr(letters.size()));
    }
  }
  throw Error{Fault::not_found, "{} is not a format", base::quote(format.name.text)}.advise(
      "the formats are i1 i2 i4 i8 f4 f8 cN ucN vcN bcdN ubcdN bcdfltN ubcdfltN binN ubinN "
      "decimal(P,S) date time timestamp");
}

}  // namespace

Type type_of(const Format& format) {
  return base::at_place(format.name.place, [&] { return resolve(format); });
}

}  // namespace reliquary::machine
