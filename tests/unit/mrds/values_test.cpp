#include "support/mrds.h"

namespace reliquary::testing {
namespace {

using Catch::Generators::table;

TEST_CASE("a value is stored as PL/I would assign it, or refused by the condition's name",
          "[mrds]") {
  const auto [declaration, given, expected] =
      GENERATE(table<std::string, std::string, std::string>({
          {"fixed bin (17)", "131071", "131071"},
          {"fixed bin (17)", "131072", "size_condition"},
          {"fixed bin (17)", " -12.9 ", "-12"},
          {"fixed bin (17)", "1e2", "100"},
          {"fixed bin (17)", "101b", "5"},
          {"fixed bin (17)", " ", "0"},
          {"fixed bin (17)", "12 kg", "conversion_condition"},
          {"fixed bin (71)", "2361183241434822606847", "2361183241434822606847"},
          {"fixed bin (71)", "2361183241434822606848", "size_condition"},
          {"fixed bin (8, 2)", "1.3", "1.25"},
          {"fixed dec (5, 2)", "999.999", "999.99"},
          {"fixed dec (5, 2)", "1000", "size_condition"},
          {"fixed dec (3, -2)", "12345", "12300"},
          {"fixed dec (59)", std::string(59, '9'), std::string(59, '9')},
          {"float bin (27)", "0.5e1", "5"},
          {"float bin (27)", "1e400", "overflow_condition"},
          {"float dec (3)", "1.2349", "1.23"},
          {"cplx fixed dec (4, 1)", "1.55-2i", "1.5-2.0i"},
          {"fixed dec (4)", "1+2i", "conversion_condition"},
          {"char (3)", "ab      ", "ab"},
          {"char (3)", "æøå", "æøå"},
          {"char (3)", "abcd", "size_condition"},
          {"char (3) var", "a ", "a "},
          {"bit (4)", "1", "1000"},
          {"bit (4) var", "10", "10"},
          {"bit (4)", "12", "conversion_condition"},
          {"bit (4)", "10101", "size_condition"},
      }));
  CAPTURE(declaration, given);
  Mrds db{fmt::format("dom: a {}; rel: r (a*);", declaration)};
  const std::string error = error_of([&, &text = given] { db.store("r", {text}); });
  const std::string stored = db.one(1, "-range (r r) -select r");
  CHECK((error == "no error" ? stored : error) == expected);
  CHECK((stored == "none") == (error != "no error"));
}

// The values of the functions are those of the manual's section 5.
TEST_CASE("functions, arithmetic and comparisons follow PL/I", "[mrds]") {
  Mrds db{"dom: x float bin (27), y float dec (27), c bit (3), s char (4); rel: r (x* y c s);"};
  db.store("r", {"5.25", "5.25", "101", "12"});
  const auto holds = [&](std::string_view term) {
    return db.all(1, fmt::format("-range (r r) -select r.x -where {}", term)).size() == 1;
  };
  for (const char* term : {
           R"([abs (-2.5)] = 2.5)",
           R"([after ("abcde" "bc")] = "de")",
           R"([after ("abcde" "")] = "abcde")",
           R"([after ("abcde" "f")] = "")",
           R"([after ("10101"b "10"b)] = "101"b)",
           R"([before ("abcde" "bc")] = "a")",
           R"([before ("abcde" "")] = "")",
           R"([before ("abcde" "f")] = "abcde")",
           R"([before ("10101"b "10"b)] = ""b)",
           R"([ceil (20.5)] = 21 & [ceil (-14.6)] = -14 & [ceil (12)] = 12)",
           R"([concat ("abc" "de")] = "abcde" & [concat ("101"b "01"b)] = "10101"b)",
           R"([floor (20.5)] = 20 & [floor (-14.6)] = -15 & [floor (12)] = 12)",
           R"([index ("abcde" "bc")] = 2 & [index ("abcde" "f")] = 0 & [index ("abcde" "")] = 0)",
           R"([mod (42 5)] = 2 & [mod (129.2867 25)] = 4.2867 & [mod (10 0)] = 10)",
           R"([mod (-1, 5)] = 4)",
           R"([reverse ("abcde")] = "edcba" & [reverse ("10110"b)] = "01101"b)",
           R"([round (183.629e6 4)] = 183.6e6 & [round (183.629 2)] = 183.63)",
           R"([round (183.629 -1)] = 180 & [round (21.56+6.21i 0)] = 22+6i)",
           R"([round (r.y, 2)] = 5.3)",
           R"([search ("abcde" "be")] = 2 & [search ("abcde" "")] = 0)",
           R"([substr ("abcde" 3 2)] = "cd" & [substr ("abcde" 3 0)] = "")",
           R"([substr ("abcde" 3)] = "cde" & [substr ("10101"b 3)] = "101"b)",
           R"([verify ("xyz" "abc")] = 1 & [verify ("xyz" "xyz")] = 0)",
           R"([verify ("abcde" "cba")] = 4)",
           R"([1 + 2 * r.x - (3 - 1) / 4] = 11)",
           R"([concat (r.s "x")] = "12  x")",
           R"(r.x = r.y & r.x = "5.250" & r.x ^< 5.25 & r.x <> 5)",
           R"(r.s = 12.0 & r.s > 9 & r.s < "9" & r.s = "12      ")",
           R"-(r.c = "10100"b & r.c = 5 & r.c = "5"b3 & r.c < (3)"1"b)-",
       }) {
    CAPTURE(term);
    CHECK(holds(term));
    CHECK_FALSE(holds(fmt::format("^({})", term)));
  }
  CHECK_FALSE(holds(R"([after (r.c, "10"b)] = "10"b)"));
  CHECK_FALSE(holds("[round (r.x, 2)] = 6"));
}

}  // namespace
}  // namespace reliquary::testing
