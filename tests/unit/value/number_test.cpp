#include <rapidcheck.h>

#include "support/support.h"
#include "value/convert.h"

namespace reliquary::testing {
namespace {

using value::Decimal;
using value::Int128;
using value::Tail;
using value::Type;

Decimal number(std::string_view text) { return Decimal::parse(text).value_or(Decimal{}); }

std::string reread(const Type& type, const std::string& text) {
  return texts_of(column_of(type, {text}), type).at(0);
}

TEST_CASE("decimal arithmetic agrees with scaled integers", "[value]") {
  CHECK(rc::check([](std::int32_t a, std::int32_t b) {
    const Decimal x = Decimal::from_scaled(a, 3);
    const Decimal y = Decimal::from_scaled(b, 1);
    const Int128 scaled_b = Int128{b} * 100;
    RC_ASSERT(x + y == Decimal::from_scaled(a + scaled_b, 3));
    RC_ASSERT(x - y == Decimal::from_scaled(a - scaled_b, 3));
    RC_ASSERT(x * y == Decimal::from_scaled(Int128{a} * b, 4));
    RC_ASSERT((x < y) == (a < scaled_b));
    RC_PRE(b != 0);
    RC_ASSERT(value::divide_whole(x, y) == Decimal::from_scaled(a / scaled_b, 0));
    RC_ASSERT(value::remainder(x, y) == Decimal::from_scaled(a % scaled_b, 3));
  }));
}

TEST_CASE("rounding sends ties to the even digit", "[value]") {
  CHECK(number("2.5").rounded(0) == number("2"));
  CHECK(number("-3.5").rounded(0) == number("-4"));
  CHECK(number("0.5").rounded(0) == number("0"));
  CHECK(number("2.5001").rounded(0) == number("3"));
  CHECK(number("99.995").rounded(2) == number("100"));
  CHECK(value::divide(number("2"), number("3"), 5) == number("0.66667"));
  CHECK(value::divide(number("1"), number("8"), 2) == number("0.12"));
  CHECK(value::divide(number("-1000000001"), number("8000000000"), 2) == number("-0.13"));
}

TEST_CASE("a value's text reads back unchanged", "[value]") {
  const auto [type, text] = GENERATE(Catch::Generators::table<Type, std::string>({
      {Type::integer(), "-9223372036854775808"},
      {Type::decimal(5, 2), "-0.05"},
      {Type::decimal(18, 18), "0.999999999999999999"},
      {Type::decimal(3, -2), "12300"},
      {Type::decimal(59, 2), std::string(57, '9') + ".90"},
      {Type::decimal_float(31), "-1.234e+1000"},
      {Type::real(4), "0.1"},
      {Type::real(8), "1.7976931348623157e+308"},
      {Type{value::Kind::binary_fixed, 71}, "-2361183241434822606848"},
      {Type{value::Kind::binary_fixed, 8, 3}, "31.875"},
      {Type{value::Kind::real, 8, 0, Tail::dropped, true}, "1.5-2e-40i"},
      {Type::text(3, Tail::kept), "日本 "},
      {Type::bytes(3, Tail::filled), "00ff00"},
      {Type::bits(4, Tail::kept), "010"},
      {Type::date(), "1900-02-28"},
      {Type::time(), "23:59:59.000001"},
      {Type::timestamp(), "1969-12-31 23:59:59.500000"},
  }));
  CHECK(reread(type, text) == text);
}

TEST_CASE("a value that does not fit its type is refused", "[value]") {
  const auto [type, text, why] = GENERATE(Catch::Generators::table<Type, std::string, std::string>({
      {Type::integer(7), "128", "out of range"},
      {Type::integer(17), "-131073", "out of range"},
      {Type::integer(), "9223372036854775808", "out of range"},
      {Type::integer(), "1.5", "would lose"},
      {Type::integer(), "1e99999999999", "out of range"},
      {Type::integer(), "1,000", "not a number"},
      {Type::integer(), ".", "not a number"},
      {Type::decimal(5, 2), "1000", "out of range"},
      {Type::decimal(5, 2), "1.005", "would lose"},
      {Type::real(4), "1e39", "out of range"},
      {Type::real(8), "nan", "not a number"},
      {Type{value::Kind::binary_fixed, 71}, "2361183241434822606848", "out of range"},
      {Type::text(2), "abc", "too long"},
      {Type::text(9), "\xFF", "UTF-8"},
      {Type::date(), "1900-02-29", "not a date"},
  }));
  CHECK_THAT(failure_of([&type = type, &text = text] { reread(type, text); }), Contains(why));
}

TEST_CASE("a string type drops, fills or keeps its tail", "[value]") {
  CHECK(reread(Type::text(2), "ab   ") == "ab");
  CHECK(reread(Type::bytes(4, Tail::dropped), "0100") == "01");
  CHECK(reread(Type::bytes(2, Tail::filled), "01") == "0100");
  CHECK(reread(Type::bits(4, Tail::filled), "1") == "1000");
}

TEST_CASE("storing truncates to a whole number, and otherwise rounds", "[value]") {
  const Type from = Type::decimal(9, 3);
  const value::Column given = column_of(from, {"2.999", "-2.675", kMissing});
  const auto stored = [&](const Type& to) {
    return texts_of(value::convert(given, from, to, value::Excess::drop), to);
  };
  CHECK(stored(Type::integer()) == Texts{"2", "-2", kMissing});
  CHECK(stored(Type::decimal(9, 2)) == Texts{"3.00", "-2.68", kMissing});
  CHECK(stored(Type::real()) == Texts{"2.999", "-2.675", kMissing});
}

}  // namespace
}  // namespace reliquary::testing
