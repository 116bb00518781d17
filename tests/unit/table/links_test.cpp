#include <catch2/catch.hpp>

#include "support/image.h"
#include "table/verify.h"

namespace reliquary::testing {
namespace {

TEST_CASE("verify finds a member with no owner, and an automatic owner with no member", "[table]") {
  const Scratch scratch;
  const auto database =
      table::Database::open(make_image(scratch, R"(BEGIN DATA BASE B; ITEMS: K, I1; J, I1; SETS:
      N: OWNERS, M; E: K(1); C: 9;  N: TAGS, A; E: J(1); C: 9;
      N: LINES, D; E: K(OWNERS), J(TAGS); C: 9; END.)"),
                            {"test"});
  {
    table::Transaction transaction{database};
    const auto catalog = transaction.view().catalog;
    const auto number = [](const char* text) { return column_of(value::Type::integer(), {text}); };
    transaction.statement([&](const table::View&) {
      transaction.take_as(table::Transaction::Vetted::checked);
      transaction.insert(catalog->tables[1].id, {number("7")});
      transaction.insert(catalog->tables[2].id, {number("1"), number("2")});
    });
    transaction.commit();
  }
  CHECK(table::verify(database.snapshot(), base::ignore_progress) ==
        Texts{"TAGS has 1 row with no members", "LINES has 1 row with no owner in OWNERS"});
}

}  // namespace
}  // namespace reliquary::testing
