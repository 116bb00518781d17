#include "support/importing.h"

// Titles, headers, numbers and dates, as people and spreadsheets write them.

namespace reliquary::testing {
namespace {

using exchange::DateOrder;
using Cases = std::vector<std::pair<std::string, std::string>>;

const Texts kClean{"a|1234.50|2025-04-03", "b|-0.25|2025-12-31"};

TEST_CASE_METHOD(Importing, "each way of writing a table gives the same rows", "[exchange]") {
  const std::string content = GENERATE(
      as<std::string>{}, "name;net_sum;day\na;1.234,50;03.04.2025\nb;-0,25;31.12.2025\n",
      "name;net_sum;day\na;1\u202F234,50;03/04/2025\nb;\u22120,25;31/12/2025\n",
      "name,net_sum,day\na,\"1,234.50\",4/3/2025\nb,-0.25,12/31/2025\n",
      "name|net_sum|day\na|1'234.50|2025/4/3\nb|-0.25|2025/12/31\n",
      "name\tnet_sum\tday\na\t1234,50\t3 Apr 2025\nb\t-0,25\tDecember 31, 2025\n",
      "Sales by name\nname,net_sum,day\na,1234.50,2025-04-03\nb,-0.25,2025-12-31\n",
      "Sales,,\r\n,,\r\nname,net_sum,day\r\na,1234.50,2025-04-03\r\n,,\r\nb,-0.25,2025-12-31\r\n",
      "Sales, in full\nAs "
      "of;Monday\n\nname;net_sum;day\na;1234,50;03-APR-2025\nb;-0,25;31-DEC-2025\n",
      "Sales,,\nPrinted,2025-01-01,\n,,\nname,net_sum,day\na,1234.50,2025-04-03\nb,-0.25,2025-12-"
      "31\n",
      "Sales, all, 1st half\n\nname,net_sum,day\na,1234.50,2025-04-03\nb,-0.25,2025-12-31\n",
      "sep=;\r\nname;net_sum;day\r\na;1234.50;2025-04-03\r\nb;-0.25;2025-12-31");
  const bool create = GENERATE(false, true);
  CAPTURE(content, create);
  if (!create) run("create t (name = c5, net_sum = decimal(9,2), day = date)");
  import("t", content, create);
  CHECK(run("retrieve (t.name, t.net_sum, t.day)") == kClean);
}

TEST_CASE_METHOD(Importing, "a table that is there allows still more", "[exchange]") {
  const std::string content =
      GENERATE(as<std::string>{}, "a,1234.5,2025-04-03\nb,-.25,2025-12-31\n",
               "a;1234,5;20250403\nb;0,25-;20251231\n",
               "Day,NetSum,NAME\n2025-04-03 00:00:00,+1234.5,a\n12/31/2025 12:00 AM,(0.25),b\n",
               "name,Net\u00A0 Sum.,day\na,1.2345e3,2025-04-03\nb,\u00A0-0.25 ,2025-12-31\n");
  CAPTURE(content);
  run("create t (name = c5, net_sum = decimal(9,2), day = date)");
  import("t", content);
  CHECK(run("print t") == kClean);
}

TEST_CASE_METHOD(Importing, "what is ambiguous stops the import, and names its flag",
                 "[exchange]") {
  const bool create = GENERATE(false, true);
  if (!create) run("create t (n = decimal(9,3), day = date)");
  for (const auto& [content, expected] :
       Cases{{"n,day\n\"1,234\",\n",
              "input:2:1: n: it is not clear whether \"1,234\" is 1234 or 1.234"},
             {"n;day\n1.234;\n", "--decimal comma"},
             {"n,day\n1,03/04/2025\n", "is 2025-04-03 or 2025-03-04"},
             {"n,day\n1,13/04/2025\n2,04/13/2025\n", "--date-order"},
             {"n,day\n1,13/04/25\n", "--first-year"}}) {
    CHECK_THAT(failure_of([&, &content = content] {
                 import({.table = "t", .create = create, .rejects = *this / "rejects"}, content);
               }),
               Contains(expected));
  }
  import("t", "n,day\n\"1,234\",03/04/49\n5,03/04/50\n", create,
         {.decimal_mark = ',', .date_order = DateOrder::mdy, .first_year = 1950});
  CHECK(run("print t") == Texts{"1.234|2049-03-04", "5.000|1950-03-04"});
}

TEST_CASE_METHOD(Importing, "the last row can settle how the first is read", "[exchange]") {
  run("create t (n = decimal(9,3), day = date)");
  std::string content = "n\tday\n";
  for (int row = 0; row < 5000; ++row) content += "1.000\t02/01/2025\n";
  import("t", content + "0,5\t30/01/2025\n");
  CHECK(run("retrieve (n = sum(t.n), day = min(t.day))") == Texts{"5000000.500|2025-01-02"});
}

TEST_CASE_METHOD(Importing, "what only looks like a number or a date stays text", "[exchange]") {
  const std::string content =
      "section,address,phone,version,list,score,plus,price\n"
      "1.1,192.168.100.200,123 456 789,1.2.10,\"1,2\",10:15,+44,1.5\n"
      "1.10,172.161.100.201,987 654 321,1.3.11,\"3,4\",11:09,+45,2.5\n";
  const Texts types = inferred(content);
  CHECK(std::ranges::count_if(types,
                              [](const std::string& it) { return it.ends_with(" vc65535"); }) == 7);
  CHECK(exported("new", exchange::Format::csv) == content);
}

TEST_CASE_METHOD(Importing, "times, timestamps and exponents are inferred", "[exchange]") {
  CHECK(inferred("at,when,size,note\n9:05:00 "
                 "PM,2025-01-02T03:04:05.5,2.5e-7,1\n00:00:01,2025-01-03,3,NULL\n") ==
        Texts{"at time", "when timestamp", "size bcdflt59", "note vc65535"});
  CHECK(run("print new").front() == "21:05:00|2025-01-02 03:04:05.500000|0.00000025|1");
  CHECK_THAT(warnings, Contains("type of note: text, because of \"NULL\""));
}

TEST_CASE_METHOD(Importing, "--type and --missing override what is inferred", "[exchange]") {
  import({.table = "t",
          .dialect = {.missing =
                      { "NULL" }},
          .create = true,
          .types =
          { {"zip", value::Type::integer(31)},
            { "N",
              value::Type::text() } }},
         "zip,n,m\n00501,1,NULL\n2,\"NULL\",3\n");
  CHECK(exported("t", exchange::Format::json) ==
        "{\"zip\":501,\"n\":\"1\",\"m\":null}\n{\"zip\":2,\"n\":\"NULL\",\"m\":3}\n");
}

TEST_CASE_METHOD(Importing, "a new table's first line is not guessed to be a row", "[exchange]") {
  CHECK_THAT(failure_of([&] { import("t", "a,1\nb,2\n", true); }), Contains("--no-header"));
  CHECK_THAT(failure_of([&] { import("t", "name\nSmith, J\nDoe, J\n", true); }),
             Contains("--skip 1"));
  import("t", "a,1\nb,2\n", true, {.has_header = false});
  import("u", "x\ny\na,1\n", true, {.skipped_lines = 2, .names = { "s", "n" }});
  import("years", "name,2019,2020\na,1,2\n", true);
  CHECK(run("retrieve (t.column1, u.n, years.`2020`)") == Texts{"a|1|2", "b|1|2"});
}

TEST_CASE_METHOD(Importing, "what would lose a row or a character is refused", "[exchange]") {
  run("create t (name = c20, city = c20)");
  CHECK_THAT(failure_of([&] { import("t", "Ann,Rome\nname,city\nBob,Oslo\n"); }),
             Contains("--no-header"));
  CHECK_THAT(failure_of([&] { import("t", "name\tcity\nC:\\temp\tx\n"); }),
             Contains("backslashes"));
  CHECK_THAT(failure_of([&] { import("u", "Ann,$1.50\nBob,$2.50\n", true); }),
             Contains("--header"));
  CHECK_THAT(failure_of([&] { import("u", "[[1,2],[3,4]]", true); }), Contains("a JSON object"));
  CHECK(inferred("ip;p\n192.168.100.200;1,5\n10.100.200.100;2,5\n") ==
        Texts{"ip vc65535", "p decimal(18,1)"});
}

TEST_CASE_METHOD(Importing, "nested JSON is kept as its text", "[exchange]") {
  import("t", R"([{"a": [1.50, {"b": null, "c": "x\"["}, []], "n": 1e400}])", true);
  CHECK(run("print t") == Texts{R"([1.50,{"b":null,"c":"x\"["},[]]|1e+400)"});
}

}  // namespace

}  // namespace reliquary::testing
