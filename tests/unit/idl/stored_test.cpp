#include "support/inventory.h"

// Views and stored commands: sections 2.1.9, 3.1 and 3.7 of the manual.

namespace reliquary::testing {
namespace {

constexpr std::string_view kShortages =
    "(p.name, amt = 3 * (p.min_amt - p.curr_amt)) where p.curr_amt < p.min_amt;";

TEST_CASE_METHOD(Inventory, "a view follows its relation, and guards it", "[idl]") {
  run(fmt::format("create view short {}", kShortages));
  CHECK(set("print short") == Texts{"cabinet|24", "speaker|15", "tape reel|24"});
  run("replace p (curr_amt = 40) where p.name = 'cabinet'");
  CHECK(value("sum(short.amt)") == "39");
  CHECK_THAT(failure("destroy parts"), Contains("has dependencies"));
  run("destroy parts, short");
  CHECK(run("retrieve (relation.name) where relation.type != 'S'") == Texts{"products"});
}

TEST_CASE_METHOD(Inventory, "a view is updated by the five rules", "[idl]") {
  run(fmt::format("create view short {}", kShortages));
  run("create view plain (called = p.name, p.cost) "
      "create view total (p.name, whole = sum(p.cost)) "
      "create view used (product = pr.name, pr.quan, p.name, p.cost) where p.name = pr.part");
  const auto refused = Contains("cannot be changed");
  CHECK_THAT(failure("replace total (name = 'x')"), refused);
  CHECK_THAT(failure("delete used"), refused);
  CHECK_THAT(failure("append used (cost = 1)"), refused);
  CHECK_THAT(failure("replace used (cost = 1, quan = 1)"), refused);
  CHECK_THAT(failure("replace short (amt = 1)"), refused);
  CHECK_THAT(failure("append short (name = 'x')"), refused);
  CHECK(value("sum(p.cost)") == "16065");

  run("replace used (cost = used.cost + 1) where used.name = 'transistor'");
  run("append plain (called = 'knob', cost = 7)");
  run("delete short where short.amt = 24");
  CHECK(set("print plain") ==
        Texts{"antenna|323", "knob|7", "picture tube|8000", "speaker|5225", "transistor|51"});
}

TEST_CASE_METHOD(Inventory, "views past the limits are refused, not expanded", "[idl]") {
  run("create view v0 (x = p.cost)");
  const auto chain = [&](std::string_view form) {
    for (int depth = 1; depth < 100; ++depth) {
      std::string error = failure(fmt::format(fmt::runtime(form), depth, depth - 1));
      if (error != "no error") return error;
    }
    return std::string{};
  };
  if (GENERATE(true, false)) {
    CHECK_THAT(chain("create view v{0} (v{1}.x)"), Contains("at most 32 deep"));
  } else {
    CHECK_THAT(chain("create view v{0} (x = v{1}.x + v{1}.x)"), Contains("at most 100000 parts"));
  }
}

TEST_CASE_METHOD(Inventory, "parameters go by name, or in the order of their names", "[idl]") {
  run("define add_parts append parts (name = $a, min_amt = $b, cost = $c, curr_amt = $d) "
      "end define");
  run("execute add_parts 'knobs', 112, 50, 125");
  run("add_parts with d = 4, c = 3, b = 2, a = 'k*'");
  CHECK(set("retrieve (p.all) where p.name = 'k*'") == Texts{"k*|3|2|4", "knobs|50|112|125"});
  CHECK_THAT(failure("execute add_parts 'x'"), Contains("needs a value for $b"));
  CHECK_THAT(failure("execute add_parts 'x', 1, 2, 3, 4"), Contains("too many"));
  CHECK_THAT(failure("execute add_part"), Contains("add_parts"));
  CHECK_THAT(failure("destroy parts"), Contains("add_parts"));
  CHECK_THAT(failure("define bad destroy products end define"), Contains("may only"));
  CHECK_THAT(failure("define bad retrieve (p.nmae) end define"), Contains("no attribute"));
}

TEST_CASE_METHOD(Inventory, "each step sees the one before, and all stand or none", "[idl]") {
  run(fmt::format("retrieve into re_order {}", kShortages));
  run("range of r is re_order define got_part "
      "replace p (curr_amt = p.curr_amt + $2) where p.name = $1 "
      "replace r (amt = r.amt - $2) where r.name = $1 "
      "delete r where r.amt <= 0 "
      "retrieve (left = count(r.name), share = 24 / (24 - $2)) end define");
  CHECK(run("execute got_part 'cabinet', 12") == Texts{"3|2"});
  CHECK_THAT(failure("execute got_part 'cabinet', 24"), Contains("division by zero"));
  CHECK(run("execute got_part 'cabinet', 12") == Texts{"2|2"});
  CHECK(value("once(p.curr_amt where p.name = 'cabinet')") == "56");
}

TEST_CASE_METHOD(Inventory, "a stored hint outlives the destruction of another index", "[idl]") {
  run("create nonclustered index on parts (name) create nonclustered index on parts (cost) "
      "range of h is parts with dindex = 2 "
      "define priced retrieve (h.name) where h.cost = 50 end define "
      "destroy nonclustered index on parts (name) create nonclustered index on parts (min_amt)");
  CHECK(run("execute priced") == Texts{"transistor"});
  CHECK(set("retrieve (indices.indid)") == Texts{"2", "3"});
  run("replace indices (card = 4) where indices.indid = 3");
  CHECK(set("retrieve (indices.indid, indices.card)") == Texts{"2|0", "3|4"});
}

TEST_CASE_METHOD(Inventory, "with the option use, a stored command keeps its options", "[idl]") {
  run("set divzero define plain retrieve (x = 7 / $by) end define "
      "set use define share retrieve (x = 7 / $by) end define unset divzero, use");
  CHECK(run("execute share 0") == Texts{"9223372036854775807"});
  CHECK_THAT(failure("execute plain 0"), Contains("division by zero"));
}

}  // namespace
}  // namespace reliquary::testing
