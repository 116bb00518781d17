#include "value/scaled.h"

#include "base/time.h"
#include "support/support.h"
#include "value/number.h"
#include "value/text_form.h"

namespace reliquary::testing {
namespace {

using value::Decimal;
using value::Type;

TEST_CASE("a decimal is held alike, whether it was counted or worked out in full", "[value]") {
  Random random{3};
  for (int round = 0; round < 3000; ++round) {
    value::Int128 units = 0;
    for (std::size_t left = random.below(34); left > 0; --left)
      units = units * 10 + (random.one_in(3) ? 0 : random.between(0, 9));
    if (random.one_in(2)) units = -units;
    const Type type = Type::decimal(40, static_cast<int>(random.below(12)));
    value::Column counted{type.layout()};
    value::Column full{type.layout()};
    REQUIRE(value::push_units(counted, units, type));
    value::push_number(full, Decimal::from_scaled(units, type.scale), type, value::Excess::refuse);
    REQUIRE(counted == full);
    REQUIRE((value::units_at(full, 0, type, type.scale + 1) == units * 10));
  }
}

TEST_CASE("whole numbers and dates are written as the libraries write them", "[value]") {
  Random random{4};
  value::Column column;
  for (unsigned bits = 0; bits < 6400; ++bits)
    column.push(static_cast<value::Word>(random.below(SIZE_MAX)) >> bits % 64);
  for (const value::Word word : {INT64_MIN, INT64_MAX, 99999999L, 100000000L}) column.push(word);
  for (std::size_t row = 0; row < column.size(); ++row) {
    REQUIRE(value::to_text(column, row, Type::integer()) == std::to_string(column.word(row)));
    column.set_word(row, random.between(-719528, 2932896));
    REQUIRE(value::to_text(column, row, Type::date()) ==
            base::format_date(base::Date{std::chrono::days{column.word(row)}}));
  }
}

}  // namespace

}  // namespace reliquary::testing
