#include "machine/formats.h"

#include "base/error.h"
#include "base/names.h"
#include "value/type_name.h"

namespace reliquary::machine {
namespace {

value::Type resolve(const Format& format) {
  const auto& [name, numbers] = format;
  if (base::equal_ignoring_case(name.text, "decimal") &&
      (numbers.size() != 2 || numbers[1] > numbers[0])) {
    throw base::Error{base::Fault::bad_value,
                      "write decimal(9,2) for 9 digits, 2 of them after the point; the most is {}",
                      value::kMaxDigits};
  }
  if (!numbers.empty())
    return value::type_named(fmt::format("{}({})", name.text, fmt::join(numbers, ",")));
  value::Type type = value::type_named(name.text);
  // BCD always has an odd number of digits.
  if (type.kind == value::Kind::decimal || type.kind == value::Kind::decimal_float) type.size |= 1;
  return type;
}

}  // namespace

value::Type type_of(const Format& format) {
  return base::at_place(format.name.place, [&] { return resolve(format); });
}

}  // namespace reliquary::machine
