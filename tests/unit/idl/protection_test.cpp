#include "backup/dump.h"
#include "query/stream.h"
#include "support/inventory.h"
#include "table/rights.h"

// Section 3.5.2 of the manual.

namespace reliquary::testing {
namespace {

constexpr std::int64_t kClerk = 41212;
constexpr std::int64_t kStranger = 41213;
const auto kDenied = Contains("permission denied");

struct Protected : Inventory {
  Protected() {
    run(
        fmt::format("append host_users (hid = 1, huid = {}, uid = 7) "
                    "append users (id = 7, name = 'clerk', gid = 10, status = 1) "
                    "append users (id = 10, name = 'clerks', gid = 10)",
                    kClerk));
  }

  Idl clerk{*this / "test.db", kClerk};
};

TEST_CASE_METHOD(Protected, "only users get in, unless there is a guest", "[idl]") {
  CHECK(clerk.run("retrieve (a = dba, u = userid)") == Texts{"1|7"});
  CHECK_THAT(failure_of([&] { Idl{*this / "test.db", kStranger}; }), kDenied);
  run("append host_users (hid = -1, huid = -1, uid = 100)");
  CHECK(Idl{*this / "test.db", kStranger}.value("userid") == "100");
  CHECK_THAT(failure("append users (name = 'nameless')"), Contains("an id above 0"));
  run("append users (id = 0, name = 'EVERYONE', gid = 0)");
  CHECK_THAT(clerk.failure("replace host_users (uid = 1)"), kDenied);
}

TEST_CASE_METHOD(Protected, "the last rule for a user, group or attribute decides", "[idl]") {
  CHECK_THAT(clerk.failure("retrieve (n = count(parts.name))"), kDenied);
  run("permit read of parts (name) to clerks");
  CHECK(clerk.value("count(parts.name)") == "6");
  CHECK_THAT(clerk.failure("retrieve (parts.name) where parts.cost > 9"), kDenied);
  run("permit all on parts to clerk deny write of parts (cost) to clerk");
  clerk.run("replace parts (min_amt = parts.cost)");
  CHECK_THAT(clerk.failure("replace parts (cost = 0)"), kDenied);
  CHECK_THAT(clerk.failure("delete parts"), kDenied);
  CHECK_THAT(clerk.failure("permit all on parts to clerk"), Contains("not owner"));
  CHECK_THAT(clerk.failure("destroy parts"), Contains("not owner"));
  run("deny write of parts to all");
  CHECK_THAT(failure("delete p"), kDenied);
  CHECK_THAT(failure("permit read of parts to clerc"), Contains("unknown user"));
}

TEST_CASE_METHOD(Protected, "views and stored commands carry only their owner's rights", "[idl]") {
  run("create view cheap (p.name) where p.cost < 100 "
      "define restock replace p (curr_amt = $n) end define "
      "permit read of cheap to clerk permit create to clerks");
  CHECK(clerk.run("print cheap") == Texts{"transistor"});
  CHECK_THAT(clerk.failure("execute restock 2"), kDenied);
  run("permit execute of restock to clerk");
  clerk.run("execute restock 2");
  CHECK(value("sum(p.curr_amt)") == "12");

  run("permit read of parts to clerk");
  clerk.run("create view mine (parts.cost)");
  run("deny read of parts to clerk");
  CHECK_THAT(clerk.failure("print mine"), kDenied);
}

TEST_CASE_METHOD(Protected, "each user has names of their own", "[idl]") {
  CHECK_THAT(clerk.failure("create parts (x = i4)"), kDenied);
  run("permit create to clerk");
  clerk.run("create parts (x = i4) append parts (x = 5) permit read of parts");
  CHECK_THAT(clerk.failure("create index on parts (x)"), kDenied);
  CHECK(run("print parts:clerk") == Texts{"5"});
  CHECK(value("count(p.name)") == "6");
}

TEST_CASE_METHOD(Protected, "protection holds below the language", "[idl]") {
  const auto database =
      table::Database::open(*this / "test.db", {.command = "test", .account = kClerk});
  const table::Snapshot snapshot = database.snapshot();
  const table::View& view = snapshot.view();
  CHECK_THAT(failure_of([&] { query::Stream::of_table(view, table::find_table(view, "parts")); }),
             kDenied);
  CHECK_THAT(failure_of([&] { snapshot.log(); }), kDenied);
  CHECK_THAT(failure_of([&] { backup::dump_full(database, *this / "full"); }), kDenied);
  CHECK_THAT(clerk.failure("audit (transact.value)"), kDenied);
  CHECK_THAT(clerk.failure(fmt::format("destroy database '{}'", (*this / "test").native())),
             kDenied);
}

TEST_CASE_METHOD(Protected, "option 14 gets a lost DBA back, and does nothing for others",
                 "[idl]") {
  const std::string open = fmt::format("set 14 open '{}'", (*this / "test").native());
  run("replace host_users (uid = 7)");
  CHECK(value("userid") == "7");
  clerk.run(open);
  CHECK(clerk.value("userid") == "7");
  run(open);
  CHECK(value("userid") == "1");
}

}  // namespace
}  // namespace reliquary::testing
