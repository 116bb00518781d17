#include "prime/layout.h"
#include "support/prime.h"

namespace reliquary::testing {
namespace {

using prime::Language;

const std::string kStart = "SCHEMA S. AREA A.\n";
const std::string kFleet = kStart + R"(AREA B.
RECORD DEPOT LOCATION CALC DEPOT-NO WITHIN A.
  02 DEPOT-NO INTEGER*4.  02 TOWN PIC X(20).  02 OPENED DATE.
RECORD TRUCK LOCATION VIA GARAGED WITHIN B.
  02 TOWN PIC X(3).  02 LOAD-KG PIC S9(5)V99.
  02 AXLE OCCURS 3.  03 TYRES INTEGER*2.  03 DEPTH REAL*8.
SET GARAGED OWNER DEPOT. MEMBER TRUCK.)";

prime::Subschema subschema(const std::string& text, Language language) {
  base::Source source{"subschema", "SUBSCHEMA V OF SCHEMA S.\n" + text};
  return compile_subschema(source, compile_prime(kFleet), language);
}

TEST_CASE("a schema may drop noise words, and have comments and lone periods", "[prime]") {
  const prime::Schema it = compile_prime(
      "* A comment.\nschema s\n.\narea a.\nrecord x location via t within a.\n 2 n pic 9(3)\n.\n"
      "set t order next; owner system. member x optional manual.");
  CHECK(it.records.at(0).items.at(0).format->type == value::Type::decimal(3, 0));
  CHECK(it.sets.at(0).order == prime::Set::Order::next);
  CHECK_FALSE(it.sets.at(0).members.at(0).is_mandatory);
}

TEST_CASE("a schema's faults are each named", "[prime]") {
  const std::string two = "RECORD O. 2 K INTEGER. RECORD M. 2 N INTEGER. 2 T PIC X.\n";
  for (const auto& [text, message] : std::vector<std::pair<std::string, std::string>>{
           {"RECORD R WITHIN Z. 2 K INTEGER.", "has no area Z"},
           {"RECORD R LOCATION CALC Q. 2 K INTEGER.", "has no item Q"},
           {"RECORD R LOCATION CALC K. 2 K INTEGER OCCURS 2.", "cannot be a key"},
           {"RECORD R. 2 K INTEGER. 2 K DATE.", "has an item K already"},
           {"RECORD R. 2 K.", "needs a PICTURE"},
           {"RECORD R. 2 K INTEGER*3.", "a size of"},
           {"RECORD R. 2 K PIC X(99999999999).", "schema:2"},
           {"RECORD R. 2 K PIC X CHECK RANGE 1 THRU 2.", "only for numbers"},
           {"RECORD R. 2 K INTEGER CHECK LIST 1, 2.", "only for strings"},
           {"RECORD R. 2 K INTEGER CHECK RANGE 2 THRU 1.", "range is empty"},
           {"RECORD R. 2 K PIC X CHECK IS PICTURE.", "no CHECK IS PICTURE"},
           {"RECORD R. 2 K PIC X. 2 L PIC X OCCURS K TIMES.", "must be a whole number"},
           {"AREA T AREA IS TEMPORARY.", "no temporary areas"},
           {"RECORD A. 2 K INTEGER.", "declared already"},
           {two + "SET X MEMBER M.", "needs an OWNER"},
           {two + "SET X OWNER O. MEMBER O.", "cannot both own"},
           {two + "SET X ORDER SORTED OWNER O. MEMBER M.", "needs an ASCENDING"},
           {two + "SET X OWNER O. MEMBER M ASCENDING N.", "not sorted"},
           {two + "SET X OWNER O. MEMBER M. SET Y OWNER M. MEMBER O.", "needs a MANUAL member"},
           {two + "SET X OWNER O. MEMBER M SELECTION THRU LOCATION MODE OF OWNER.",
            "no location mode"}}) {
    INFO(text);
    CHECK_THAT(failure_of([&, &text = text] { compile_prime(kStart + text); }),
               Contains(message) && Contains("nothing was created"));
  }
}

TEST_CASE("all of a schema's errors are reported, with their lines", "[prime]") {
  CHECK_THAT(failure_of([] {
               compile_prime(kStart +
                             "RECORD R WITHIN Z.\n2 K INTEGER*3.\n2 L PIC X.\n2 M WHAT.\nSET X "
                             "OWNER NOBODY. MEMBER R.");
             }),
             Contains("schema:2:") && Contains("schema:3:") && Contains("schema:5:") &&
                 Contains("schema:6:") && Contains("4 errors"));
}

TEST_CASE("a schema's text is kept without its keys", "[prime]") {
  const prime::Schema it = compile_prime(
      "SCHEMA S PRIVACY LOCK IS 'it''s' OR GATE. AREA A PRIVACY IS \"other\". RECORD R. 2 K DATE.");
  CHECK(it.literals == Texts{"it's", "other"});
  CHECK(it.variable_locks == Texts{"GATE"});
  CHECK_THAT(it.text, !Contains("it'") && !Contains("other"));
}

TEST_CASE("COBOL has an aggregate's items together, and Fortran an aligned array of each",
          "[prime]") {
  const prime::Subschema cobol = subschema("COPY RECORD TRUCK.", Language::cobol);
  const prime::Subschema fortran = subschema("COPY RECORD TRUCK.", Language::fortran);
  const auto offset = [](const prime::Subschema& it, std::size_t item) {
    return it.field({1, item}).form.offset - it.records[1].offset;
  };
  CHECK(offset(cobol, 4) == 3 + 7 + 2);
  CHECK(cobol.records[1].size == 3 + 7 + 3 * (2 + 8));
  CHECK(offset(fortran, 3) == 8 + 8);
  CHECK(offset(fortran, 4) == 24);
  CHECK(fortran.records[1].size == 24 + 3 * 8);
  CHECK(cobol.records[0].name.empty());
  CHECK(cobol.sets[0].empty());
}

TEST_CASE("Fortran records may overlay each other, and names that two have are told apart",
          "[prime]") {
  const prime::Subschema it =
      subschema("RECORD DEPOT. RECORD TRUCK OVERLAYS DEPOT.", Language::fortran);
  CHECK(it.records[0].offset == it.records[1].offset);
  CHECK(it.size == it.records[0].offset + 48);
  CHECK(it.field({1, 0}).host_name == "TRUCK_TOWN");
  CHECK(it.field({0, 0}).host_name == "DEPOT_NO");
}

TEST_CASE("a stamp changes with what a program would notice, and with nothing else", "[prime]") {
  const std::string stamp = subschema("RECORD DEPOT. 02 TOWN.", Language::cobol).stamp;
  CHECK(subschema("* Again.\n01 DEPOT.\n  02 TOWN PIC X(20).", Language::cobol).stamp == stamp);
  CHECK(subschema("RECORD DEPOT. 02 TOWN PIC X(21).", Language::cobol).stamp != stamp);
  CHECK(subschema("RECORD DEPOT. 02 TOWN. RENAME DEPOT TO BASE.", Language::cobol).stamp != stamp);
}

TEST_CASE("a subschema's faults are each named", "[prime]") {
  for (const auto& [text, message] : std::vector<std::pair<std::string, std::string>>{
           {"COPY RECORD LORRY.", "has no record LORRY"},
           {"RECORD DEPOT. 02 GROUPED.", "has no item GROUPED"},
           {"RECORD DEPOT. 02 TOWN PIC 9(4).", "cannot be held as"},
           {"RECORD TRUCK. 02 AXLE OCCURS 4.", "from 1 to 3"},
           {"RECORD DEPOT. RECORD TRUCK OVERLAYS DEPOT.", "only in Fortran"},
           {"COPY AREA A. COPY RECORD TRUCK.", "within no area"},
           {"COPY RECORD TRUCK. COPY SET GARAGED.", "needs its owner"},
           {"RENAME TOWN TO PLACE.", "say OF which"},
           {"RENAME DEPOT TO TRUCK.", "the name of something else"}}) {
    INFO(text);
    CHECK_THAT(failure_of([&, &text = text] { subschema(text, Language::cobol); }),
               Contains(message) && Contains("subschema:2:"));
  }
}

}  // namespace
}  // namespace reliquary::testing
