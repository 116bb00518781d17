#include "value/form.h"

#include <catch2/catch.hpp>

#include "support/support.h"

namespace reliquary::testing {
namespace {

using Kind = value::Form::Kind;

value::Form form_for(Kind kind, std::string_view bytes) {
  return {kind, 0, bytes.size(), "HP-ROMAN8"};
}

TEST_CASE("a value and its usual spelling give each other", "[value]") {
  // The HP 3000's 100 is 1.5625 times 2 to the 6th: an exponent of 256 + 6, and the fraction .1001.
  const auto [kind, hex, text] = GENERATE(Catch::Generators::table<Kind, std::string, std::string>({
      {Kind::text, "c5612020", "éa"},
      {Kind::integer, "fffe", "-2"},
      {Kind::integer, "800000000000", "-140737488355328"},
      {Kind::natural, "fffe", "65534"},
      {Kind::natural, "ffffffffffffffff", "18446744073709551615"},
      {Kind::ieee, "c0200000", "-2.5"},
      {Kind::hp_real, "40000000", "1"},
      {Kind::hp_real, "41a40000", "100"},
      {Kind::hp_real, "bfc0000000000000", "-0.5"},
      {Kind::zoned, "3031327d", "-120"},
      {Kind::packed, "0012345d", "-12345"},
      {Kind::packed, "0000", kMissing},
  }));
  const std::string bytes = base::from_hex(hex).value();
  const value::Form form = form_for(kind, bytes);
  value::Column values{form.type().layout()};
  CHECK(form.read(bytes, values));
  CHECK(values == column_of(form.type(), {text}));
  std::string written(bytes.size(), '?');
  form.write(values, 0, written.data());
  CHECK(base::to_hex(written) == hex);
}

TEST_CASE("bytes that spell nothing are never guessed at", "[value]") {
  const auto [kind, hex] =
      GENERATE(Catch::Generators::table<Kind, std::string>({{Kind::text, "61ff"},
                                                            {Kind::ieee, "7fc00000"},
                                                            {Kind::zoned, "2031"},
                                                            {Kind::packed, "2020"},
                                                            {Kind::packed, "1a1c"}}));
  const std::string bytes = base::from_hex(hex).value();
  const value::Form form = form_for(kind, bytes);
  value::Column values{form.type().layout()};
  CHECK_FALSE(form.read(bytes, values));
  CHECK(values.is_missing(0));
}

TEST_CASE("any bits of an HP real come back from their value", "[value]") {
  Random random{3000};
  for (int time = 0; time < 300; ++time) {
    std::string bytes(random.one_in(2) ? 4 : 8, '\0');
    for (char& byte : bytes) byte = static_cast<char>(random.below(256));
    INFO(base::to_hex(bytes));
    CHECK(form_for(Kind::hp_real, bytes).is_usual(bytes));
  }
}

}  // namespace
}  // namespace reliquary::testing
