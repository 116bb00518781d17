#include "support/importing.h"

namespace reliquary::testing {
namespace {

using exchange::Format;

TEST_CASE_METHOD(Importing, "a file gives the same rows however it was saved", "[exchange]") {
  const std::string content = GENERATE(
      as<std::string>{}, "n,the_text\n1,\"a, \"\"b\"\"\"\n2,é\n",
      "\xEF\xBB\xBFn,the_text\r\n1,\"a, \"\"b\"\"\"\r\n2,é",
      "n,the_text\r1,\"a, \"\"b\"\"\"\r2,é\r",
      "\n\n N ; The Text \n 1 ; \"a, \"\"b\"\"\" \n;\n\n2;é\n\x1A",
      "sep=|\nthe_text|n||\na, \"b\"|1||\né|2||\n", "n\tthe_text\n1\ta, \"b\"\n2\té\n",
      "n, the_text\n1, \"a, \"\"b\"\"\"\n2, é\n",
      "\"n\"\t\"the_text\"\n1\t\"a, \"\"b\"\"\"\n2\té\n",
      R"({"n":1,"the_text":"a, \"b\""} {"the_text":"\u00e9","n":"2"})",
      "[\n {\"n\": 1.0, \"the_text\": \"a, \\\"b\\\"\"},\n {\"n\": 2, \"the_text\": \"é\"}\n]\n");
  run("create t (n = i4, the_text = c9)");
  CHECK(import("t", content).rows == 2);
  CHECK(run("retrieve (t.all)") == Texts{"1|a, \"b\"", "2|é"});
}

TEST_CASE_METHOD(Importing, "a fault is reported at its place, and nothing is kept", "[exchange]") {
  run("create t (n = i2, s = c3) create unique index on t (n)");
  std::string many = "n,s\r\n";
  for (int n = 0; n < 5000; ++n) many += fmt::format("{},\"\r\n\"\r\n", n);
  for (const auto& [content, expected] : std::vector<std::pair<std::string, std::string>>{
           {"n,s\n1,a\nx,b\n", R"(input:3:1: n: "x" is not a number)"},
           {"n,s\n1,long\nx,b\n", R"(input:2:3: s: "long" is too long)"},
           {"n,s\n1.5,a\n", "input:2:1: n: 1.5 has digits that i2 would lose"},
           {"n,s\n1,a\n2\n", "input:3:2: this row has 1 field"},
           {"n,s\n1,a,b\n", "input:2:5: this row has 3 fields"},
           {"n,s\n1,\"a\n2,b\n", "input:2:3: this quote is never closed"},
           {"n,s\n1,\"a\"b\n", "input:2:6: a quoted field must end"},
           {"n,s\n1,\xE9\n", "--encoding"},
           {"n,ss\n", R"(input:1:3: t has no column "ss"; did you mean "s"?)"},
           {"n,N\n", "would go to the same column"},
           {"n,\n1,a\n", "input:2:3: the header gives this field no name"},
           {many + "7,a\r\n", "input:10002:1: duplicate key in t: n = 7"},
           {"", "is empty"},
           {"s\na\\t\n", "give --format csv or --format tsv"},
           {"n\ts\n1\t\"a,\"\n", "input:2:3: it is not clear whether these quotes"},
           {"{\"n\":1}\n{\"n\":1x}\n", "input:2:7: this is not JSON"},
           {R"({"rows":[{"n":1}]})", "its rows seem to be inside"},
           {R"({"n":1,"n":2})", "is in this object twice"},
           {R"([{"n":1},{"n":2})", "is the file cut short?"}}) {
    CHECK_THAT(failure_of([&, &content = content] { import("t", content); }), Contains(expected));
  }
  CHECK(run("retrieve (t.all)").empty());
}

TEST_CASE_METHOD(Importing, "inferred types lose nothing", "[exchange]") {
  const std::string content =
      "zip,code,count,price,long,day,gap\n"
      "00501,314e59,-7,12.50,12345678901234567890123,2024-02-29,\n"
      "12345,1,,3.25,1,, x \n";
  CHECK(inferred(content) == Texts{"zip vc65535", "code vc65535", "count i8", "price decimal(18,2)",
                                   "long bcd38", "day date", "gap vc65535"});
  CHECK(exported("new", Format::csv) == content);
  CHECK(run("retrieve (new.zip) where new.count = missing") == Texts{"12345"});
}

TEST_CASE_METHOD(Importing, "JSON keeps its own types, and may add fields as it goes",
                 "[exchange]") {
  CHECK(inferred(
            R"({"a":"2024-01-01","b":1e300} {"a":null,"c":0.10000000000000000000001,"d":true})") ==
        Texts{"a vc65535", "b bcdflt59", "c decimal(38,23)", "d vc65535"});
  CHECK(exported("new", Format::json) ==
        "{\"a\":\"2024-01-01\",\"b\":1e+300,\"c\":null,\"d\":null}\n"
        "{\"a\":null,\"b\":null,\"c\":0.10000000000000000000001,\"d\":\"true\"}\n");
}

TEST_CASE_METHOD(Importing, "each format is written as the manual page says", "[exchange]") {
  run("create t (s = c9, n = i4, b = bin2) append t (s = 'a\t\"\n\\\\,', n = 1, b = 0xff) append t "
      "(n = missing)");
  CHECK(exported("t", Format::csv) == "s,n,b\n\"a\t\"\"\n\\,\",1,ff\n\"\",,\n");
  CHECK(exported("t", Format::tsv) == "s\tn\tb\na\\t\"\\n\\\\,\t1\tff\n\"\"\t\t\n");
  CHECK(exported("t", Format::json) ==
        "{\"s\":\"a\\t\\\"\\n\\\\,\",\"n\":1,\"b\":\"ff\"}\n{\"s\":\"\",\"n\":null,\"b\":\"\"}\n");
}

TEST_CASE_METHOD(Importing, "awkward text survives a round trip through each format",
                 "[exchange]") {
  const Format format = GENERATE(Format::csv, Format::tsv, Format::json);
  const Texts names = GENERATE(Texts{"a;b"}, Texts{"a", "b"});
  const Texts pieces{"",     "",  "\\\"", ",", "\\t",     "\\n",    "\\r",
                     "\\\\", " ", "n",    "é", "\\u0000", "\\u001a"};
  Random random{1};
  std::string json;
  for (int row = 0; row < 5000; ++row) {
    Texts members;
    for (const std::string& name : names)
      members.push_back(
          fmt::format(R"("{}":"{}{}")", name, random.pick(pieces), random.pick(pieces)));
    json += fmt::format("{{{}}}\n", fmt::join(members, ","));
  }
  import("first", json, true);
  import("second", exported("first", format), true, {format});
  CHECK((exported("second", Format::json) == json));
}

}  // namespace
}  // namespace reliquary::testing
