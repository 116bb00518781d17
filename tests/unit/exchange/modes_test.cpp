#include "support/importing.h"

// --rejects, --replace and --upsert.

namespace reliquary::testing {
namespace {

using Mode = exchange::ImportRequest::Mode;

struct Stocked : Importing {
  Stocked() {
    run("create t (id = i4, name = c5, n = i4) create unique index on t (id)");
    import("t", "id,name,n\n1,a,10\n2,b,20\n");
  }
};

TEST_CASE_METHOD(Stocked, "bad rows are set aside as they were, with reasons", "[exchange]") {
  const auto counts =
      import({.table = "t", .rejects = *this / "bad"},
             "id;name;n\r\n3;c;30\r\nx;\"d\r\ne\";1\r\n1;f;1\r\n4;g\r\n5;\"h\"i;1\r\n6;j;60\r\n");
  CHECK((counts.rows == 2 && counts.rejected == 4 && counts.duplicates == 0));
  CHECK(run("retrieve (t.id)") == Texts{"1", "2", "3", "6"});
  CHECK(read("bad") ==
        "_reason;\"id\";\"name\";\"n\"\n"
        "\"line 3: id: \"\"x\"\" is not a number\";x;\"d\r\ne\";1\n"
        "\"line 5: duplicate key in t: id = 1\";1;f;1\n"
        "\"line 6: this row has 2 fields, and the header on line 1 has 3\";4;g\n"
        "\"line 7: a quoted field must end at its closing quote; write a quote inside it "
        "twice\";5;\"h\"i;1\n");
  CHECK(import("t", "_reason;id;name;n\n\"line 6: mended\";4;g;40\n").rows == 1);
}

TEST_CASE_METHOD(Stocked, "a bad line of JSON is set aside too", "[exchange]") {
  import({.table = "t", .rejects = *this / "bad"},
         "{\"id\":3}\n{\"id\":4,\"n\":\n{\"id\":\"x\"}\n{\"id\":5}\n");
  CHECK(run("retrieve (t.id)") == Texts{"1", "2", "3", "5"});
  CHECK_THAT(read("bad"), Contains(R"({"_reason":"line 2: this is not JSON)") &&
                              Contains(R"(is not a number","id":"x"})"));
}

TEST_CASE_METHOD(Stocked, "a replacement happens whole or not at all", "[exchange]") {
  CHECK_THAT(failure_of([&] { import({.table = "t", .mode = Mode::replace}, "id\n2\nx\n"); }),
             Contains("not a number"));
  CHECK_THAT(failure_of([&] { import({.table = "t", .mode = Mode::replace}, "[]"); }),
             Contains("nothing was replaced"));
  CHECK(run("print t") == Texts{"1|a|10", "2|b|20"});
  CHECK(import({.table = "t", .mode = Mode::replace}, "id,name,n\n2,z,0\n3,y,1\n").deleted == 2);
  CHECK(run("print t") == Texts{"2|z|0", "3|y|1"});
}

TEST_CASE_METHOD(Stocked, "an upsert changes only what the file gives", "[exchange]") {
  CHECK_THAT(failure_of([&] { import({.table = "t", .mode = Mode::upsert}, "name\nq\n"); }),
             Contains("no field for id"));
  const auto counts =
      import({.table = "t", .mode = Mode::upsert},
             R"({"id":2,"n":21} {"id":3,"name":"c","n":1} {"id":1,"name":"a"} {"id":3,"n":2})");
  CHECK((counts.rows == 1 && counts.updated == 2));
  CHECK(run("print t") == Texts{"1|a|10", "2|b|21", "3|c|2"});
}

TEST_CASE_METHOD(Stocked, "upserts agree with a map", "[exchange]") {
  Random random{5};
  std::map<std::int64_t, std::int64_t> model{{1, 10}, {2, 20}};
  std::string content = "n,id\n";
  for (int row = 0; row < 6000; ++row) {
    const std::int64_t id = random.between(1, 4000);
    content += fmt::format("{},{}\n", model[id] = random.between(0, 3), id);
  }
  CHECK(failure_of([&] { import({.table = "t", .mode = Mode::upsert}, content + "x,1\n"); }) !=
        "no error");
  CHECK(run("print t").size() == 2);
  import({.table = "t", .mode = Mode::upsert}, content);
  Texts expected;
  for (const auto& [id, n] : model) expected.push_back(fmt::format("{}|{}", id, n));
  CHECK((run("retrieve (t.id, t.n) order by id") == expected));
}

TEST_CASE_METHOD(Importing, "text that a spreadsheet would run is marked as text", "[exchange]") {
  import("t", R"([{"=s":"=1+1","n":-1},{"=s":" @x","n":2},{"=s":"a;-b","n":3},{"=s":"+1","n":4}])",
         true);
  CHECK(exported({.table = "t", .is_for_spreadsheet = true}) ==
        "\"'=s\",n\n'=1+1,-1\n' @x,2\n\"a;-b\",3\n'+1,4\n");
}

}  // namespace

}  // namespace reliquary::testing
