#include <catch2/catch.hpp>

#include "support/image.h"

namespace reliquary::testing {
namespace {

constexpr std::string_view kShop = R"($CONTROL BLOCKMAX=128,&
$ NOTABLE
begin database Shop, language: english;  << loosely written >>
passwords: 10 Clerk; 20 DO-ALL; 30;
items: << in
$ or pounds >> account, i2; cust-name, x 20 (10,20/20); sold-on, X8; total, P12 (/);
  months, 12I2; qty#, 2 K; ratio, 2E2;
sets:
n: customer, m/indexed(10/20), disc; e: account(1), cust-name, months, ratio; Cap: 200(4), 100, 10%;
name: dates, automatic /INDEXED; entry: sold-on(1); c: 365;
name: sales, detail (/20);
entry: account( ! customer(sold-on)), sold-on(dates), total, qty#; capacity: 1000, 10, 5;
end. << done >>)";

std::string errors_in(std::string_view items, std::string_view sets) {
  return failure_of([&] {
    compile_image(fmt::format("BEGIN DATA BASE B;\nITEMS: {}\nSETS: {}\nEND.", items, sets));
  });
}

TEST_CASE("a loosely written schema compiles, and prints back as one that means the same",
          "[image]") {
  const image::Schema first = compile_image(kShop);
  CHECK(first.passwords == image::Passwords{{10, "Clerk"}, {20, "DO-ALL"}, {30, ""}});
  CHECK_FALSE(first.controls.makes_table);
  CHECK_THAT(first.listing, Contains("10 *****; 20 ******;"));
  for (const image::Root& root : {first.root, compile_image(to_source(first.root)).root}) {
    const auto& [customer, dates, sales] =
        std::tie(root.sets.at(0), root.sets.at(1), root.sets.at(2));
    CHECK(root.name == "SHOP");
    CHECK(image::languages()[root.language].number == 5);
    CHECK(root.version() == 4);
    CHECK(customer.entry_size() == 4 + 20 + 48 + 8);
    CHECK((customer.is_indexed && dates.is_indexed && customer.device == "DISC"));
    CHECK((customer.initial == 100 && customer.increment == 10 && customer.is_increment_percent));
    CHECK(root.items[1].classes->readers == (1U << 10U | 1U << 20U));
    CHECK(root.items[3].classes->writers.none());
    CHECK(sales.primary == 0);
    CHECK(sales.paths[0].sort_field == 1);
    // 11 halfwords, 4 for each path, and a halfword of bits: 6 such entries fit in 128.
    CHECK(sales.media_length() == 19);
    CHECK(root.blocking_of(sales) == 6);
  }
}

TEST_CASE("the primary path is the first that is not sorted", "[image]") {
  const image::Root root = compile_image(R"(BEGIN DATA BASE B; ITEMS: A, X2; B, X2; SETS:
    N: M, A; E: A(2); C: 1;  N: D, D; E: A(M(B)), B(M); C: 1; END.)")
                               .root;
  CHECK(root.sets[1].primary == 1);
  CHECK(root.version() == 2);
}

TEST_CASE("a root is C3 if it has a jumbo set and no index", "[image]") {
  CHECK(compile_image("$CONTROL JUMBO\nBEGIN DATA BASE B; ITEMS: A, X200; SETS: N: D, D; E: A; C: "
                      "30000000; END.")
            .root.version() == 3);
}

TEST_CASE("sequence numbers are dropped, and long lines are kept", "[image]") {
  const std::string text =
      fmt::format("{:72}00001000\n{:72}00002000\n{:>100}", "BEGIN DATA BASE B;", "ITEMS: A, X2;",
                  "SETS: N: D, D; E: A; C: 12345678; END.");
  CHECK(compile_image(text).root.sets.at(0).capacity == 12345678);
}

TEST_CASE("each fault of a schema is named", "[image]") {
  const auto [items, sets, message] =
      GENERATE(Catch::Generators::table<std::string, std::string, std::string>({
          {"A, X3;", "N: D, D; E: A; C: 1;", "2:11: X3 does not fill a whole number of halfwords"},
          {"A, Q2;", "N: D, D; E: A; C: 1;", "\"Q2\" is not a type"},
          {"A, 4 P3;", "N: D, D; E: A; C: 1;", "needs $CONTROL ODDPALLOWED"},
          {"A, X5000;", "N: D, D; E: A; C: 1;", "2047 halfwords"},
          {"A, X2; A, X2;", "N: D, D; E: A; C: 1;", "A is declared twice"},
          {"A, X2 (64/);", "N: D, D; E: A; C: 1;", "a class must be from 0 to 63"},
          {"A23456789012345678, X2; A, X2;", "N: D, D; E: A; C: 1;", "up to 15 more"},
          {"COST, X2;", "N: D, D; E: CAST; C: 1;", "did you mean \"COST\"?"},
          {"A, X2;", "N: D, D; E: A, A; C: 1;", "in this entry twice"},
          {"A, X2;", "N: D, D; E: A; C: 0;", "a capacity must be from 1"},
          {"A, X2;", "N: D, D /INDEXED; E: A; C: 1;", "only a master"},
          {"A, X2;", "N: M, M; E: A; C: 1;", "needs a key item"},
          {"A, X2;", "N: M, M; E: A(1); C: 1;", "path count of 1, but the details give it 0"},
          {"A, X2;", "N: M, A; E: A(0); C: 1;", "a path count must be from 1"},
          {"A, 2 X2;", "N: M, M; E: A(0); C: 1;", "A is compound"},
          {"A, X2; B, X2;", "N: M, A; E: A(1), B; C: 1; N: D, D; E: A(M); C: 1;",
           "no item but its key"},
          {"A, X2; B, I1;", "N: M, M; E: A(1); C: 1; N: D, D; E: B(M); C: 1;",
           "B is I1, but the key of M is X2"},
          {"A, X2; B, X2;", "N: M, M; E: A(1); C: 1; N: D, D; E: A(M(B)); C: 1;",
           "B is not in this entry"},
          {"A, X2; B, X2;", "N: M, M; E: A(2); C: 1; N: D, D; E: A(!M), B(!M); C: 1;",
           "only one primary path"},
          {"A, X2;", "N: D, D; E: A(M); C: 1;", "no master M has been declared"},
      }));
  CHECK_THAT(errors_in(items, sets), Contains(message) && Contains("1 error; nothing was created"));
}

TEST_CASE("all of a schema's errors are reported, up to $CONTROL ERRORS", "[image]") {
  const std::string sets = "N: D, D; E: D; C: x;\nN: E, Q; E: D; C: 1;";
  CHECK_THAT(errors_in("A, X1;\nB X2;\nC, ^;\nD, X2;", sets),
             Contains("schema:2:") && Contains("schema:3:") && Contains("schema:4:") &&
                 Contains("schema:6:") && Contains("schema:7:") && Contains("5 errors"));
  CHECK_THAT(errors_in("A, X2;", "NAME M, M; E: A(0); C: 0;\nN: N, M; E: Z(0); C: 0;"),
             Contains("4 errors"));
  CHECK_THAT(errors_in("\n$CONTROL ERRORS=1\nA, X1;\nB, X1;\nC, X1; D, X2;", sets),
             Contains("2 errors; the rest was not read"));
  CHECK_THAT(errors_in("\n$CONTROL NOLSIT\nD, X2;", "N: D, D; E: D; C: 1;"),
             Contains("schema:3:10:") && Contains("\"NOLIST\"?"));
}

TEST_CASE("a schema that is cut short or garbled anywhere compiles or is refused", "[image]") {
  Random random{8};
  for (std::size_t size = 0; size < kShop.find("end."); ++size) {
    CHECK_THAT(failure_of([&] { compile_image(kShop.substr(0, size)); }),
               Contains("nothing was created"));
    std::string garbled{kShop};
    garbled[size] = random.pick<char>({' ', ';', '(', ')', ',', '1', 'x', '/', ':'});
    CHECK_THAT(failure_of([&] { compile_image(garbled); }),
               Contains("nothing was created") || Contains("no error"));
  }
}

}  // namespace
}  // namespace reliquary::testing
