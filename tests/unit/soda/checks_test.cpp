// The numbers are those of appendix B.

#include "support/soda.h"

namespace reliquary::testing {
namespace {

/// Each `;` ends a line.
std::vector<int> checks_of(std::string text) {
  std::ranges::replace(text, ';', '\n');
  std::vector<int> numbers;
  for (const soda::Mistake& it : compile_soda(text).mistakes) numbers.push_back(it.number());
  return numbers;
}

using Cases = std::vector<std::pair<int, std::string>>;

/// A case whose number is 0 has no mistake.
void expect(const std::string& before, const Cases& cases, const std::string& after = "") {
  for (const auto& [number, text] : cases) {
    INFO(text);
    CHECK(checks_of(fmt::format("local data 1/t : algol;{};{};{};end 1", before, text, after)) ==
          (number == 0 ? std::vector<int>{} : std::vector{number}));
  }
}

const std::string kVariables =
    "variables:;v1:w:word;v2:l:long.2;v3:t:text.12;v4:a:long.2(3);v5:r:real;v6:d:date;v7:b:bits.4;"
    "v8:k:recno;v9:short:text.5;v10:two:word(2);v11:one:word(1);v12:big:long(4);v13:wide:text.20;"
    "value spectra:;w1: n 1 to 5;w2: t 1;record sets:";
const std::string kParties = kVariables + ";s1: p = parties";
const std::string kFirms =
    kParties + " (firm);usage: get, put, create;ident spec:;w = p_no;fieldspec 1:";
const std::string kMother = kParties + ";usage: next;dspec:;s2 < p_deals";

TEST_CASE("the head and end lines are checked", "[soda]") {
  for (const auto& [number, text] : Cases{{1, "local data 1/t : cobol;end 1"},
                                          {1, "local data 1/t : algol"},
                                          {1, "variables:;end 1"},
                                          {1, "local data 1/t : algol;end 1;more"},
                                          {5, "local data 1/t : algol;end 2"},
                                          {112, "local data 1/t : duet user 128;end 1"},
                                          {113, "local data 1/abcdefghijklmnopqr : algol;end 1"}})
    CHECK(checks_of(text) == std::vector{number});
  CHECK(checks_of("LOCAL DATA 1/Blåbærgrød_tørret : duet user 7 <* "
                  "open;variables:;v1*::result.readterm;end 1")
            .empty());
  expect(
      "",
      {{1, "record sets:;variables:"}, {66, "descripfile = 2"}, {0, "descripfile = 1;variables:"}});
}

TEST_CASE("variables are checked", "[soda]") {
  expect("variables:;v1 : x : word", {{0, "v2 :: date;(2) dato;(3) : 'Datum';v3 : y := p_rates"},
                                      {1, "v2 : y : wrod"},
                                      {1, "v2* : y : word"},
                                      {1, "v2 : y : result.error"},
                                      {1, "y word"},
                                      {10, "v1 : y : word"},
                                      {10, "v2 : y : result.soda;v3 : z : result.soda"},
                                      {11, "v2048 : y : word"},
                                      {12, "(10) y"},
                                      {15, "v2 : y : word(512)"},
                                      {16, "v2 : y : word w128"},
                                      {17, "v2 : y : word n0"},
                                      {23, "v2 : y : text.768"},
                                      {23, "v2 : y : bits"},
                                      {33, "v2 : y : long.7"},
                                      {48, "v2 : y : = none"},
                                      {75, "v2 : y : word w1"},
                                      {76, "v2 : y : word n1"},
                                      {114, "v2 : x : word"},
                                      {121, "record output: notes;notes"},
                                      {124, "v2 : y : word $"},
                                      {124, "v2 : é : word"},
                                      {146, "v2 : y : = p_deals"}});
  expect("variables:;x word", {{120, "v2 : y : word"},
                               {120, "value spectra:;w1: n v1"},
                               {145, "record sets:;s1: p = parties;for which v1 = 1;usage: next"}});
  std::string many;
  for (int at = 0; at < 2047; ++at) many += fmt::format("x{} word;", at);
  expect("variables:;" + many, {{0, ""}, {123, "last word"}});
}

TEST_CASE("spectra and norm values are checked", "[soda]") {
  const std::string variables = "variables:;v1:x:word;v2:a:word(2);v3:t:text.2;v4:r:real;";
  expect(variables + "value_spectra:",
         {{0, "w1: n 5, 3, v1 to -12, .a., .abc., <0, >3500;w2: r 1 to 15.99, >r;w3: t 5 to 17"},
          {9, "w1: n v9"},
          {13, "w1: n v2"},
          {14, "w1: n 1.5 to 2"},
          {18, "w1: n v0"},
          {19, "w1: n t"},
          {20, "w1: n 1;w1: n 2"},
          {21, "w128: n 1"},
          {22, "w1: n r"},
          {22, "w1: t 'a'"},
          {125, "w1: n 12ab"},
          {125, "w1: n 'open"},
          {126, "w1: n 140737488355328"},
          {127, "w1: r 0.1234567"},
          {143, "w1: n y"}});
  expect(variables + "norm values:", {{0, "n1: n 3.00;n2: r -1;n3: t 'unknown';n4: t t;n5: n x"},
                                      {22, "n1: t 5"},
                                      {24, "n128: n 1"},
                                      {25, "n1: n 1;n1: n 1"}});
  expect("variables:",
         {{77, "x real w1"},
          {78, "x real n1"},
          {108, "x long.2 w1"},
          {109, "x long.2 n1"},
          {110, "x text.2 n2"},
          {111, "x word n1"},
          {0, "x long w1 n1"}},
         "value spectra:;w1: n 1;norm values:;n1: n 8388608;n2: t 'abc'");
  expect("variables:",
         {{119, "x word w1;value spectra:;w1: n >x"}, {119, "x word n1;norm values:;n1: n x"}});
}

TEST_CASE("the heads of sets are checked, and the rest of a wrong one is skipped", "[soda]") {
  expect(kVariables,
         {{0, "s1: p = parties (i1,;agency)"},
          {0, "s1: o = odd in left (bare)"},
          {26, "s64: p = parties"},
          {27, "s1: p = parties;usage: next;s1: q = goods"},
          {28, "s1: p = none"},
          {30, "s1: p = parties (i4)"},
          {31, "s1: p = parties (i10000)"},
          {34, "s1: o = odd"},
          {35, "s1: o = odd in none"},
          {37, "s1: p (s2) = parties"},
          {117, "s1: p = parties in left"},
          {122, "s1: p parties"},
          {138, "s1: o = odd in left (huge)"},
          {140, "s1: p = parties (i1, firm)"},
          {141, "s1: p = parties (good)"}},
         "usage: next");
}

TEST_CASE("restrictions are checked", "[soda]") {
  expect(kParties + " (firm, agency)",
         {{0, "for which (f2 > 1 or v.w -, in w1) and;v1 <> p_no"},
          {0, "for which i1: f5(2) >= 1.5 and p_name < 'm';else: f2 = .a."},
          {7, "for which firm: p_rates = 1"},
          {7, "for which v4 = 1"},
          {93, "for which f131072 = 1"},
          {94, "for which w = 1"},
          {96, "for which p_deals = 1"},
          {97, "for which v2048 = 1"},
          {98, "for which v99 = 1"},
          {99, "for which v.k = 1"},
          {100, "for which person: f1 = 1"},
          {101, "for which i1: f1 = 1;firm: f1 = 2"},
          {102, "for which f1 in w0"},
          {103, "for which f1 in w9"},
          {104, "for which f1 in w2"},
          {105, "for which i1: f5(4) = 1"},
          {106, "for which p_name = 'a'"},
          {107, "for which f1 = 'a'"},
          {107, "for which f1 = v2"},
          {107, "for which f1 = 1.5"},
          {107, "for which v6 = 8388608"},
          {107, "for which v5 in w1"},
          {144, "for which v.none = 1"}},
         "usage: next");
}

TEST_CASE("usage, log and ident specifications are checked", "[soda]") {
  expect(kParties, {{0, "usage: next newset;log before: all;log after: read, newset"},
                    {1, "usage: next;usage: next"},
                    {38, "usage: next;log after: put"},
                    {40, ""},
                    {40, "fieldspec:;w < f1;"},
                    {41, "usage: next, next"},
                    {41, "usage: next;log after: read, next"},
                    {43, "usage: next;fieldspec 1:"},
                    {51, "usage: next;mspec: f1;w < f1"},
                    {54, "usage: delete"},
                    {63, "usage: get"},
                    {63, "usage: create"}});
  expect(kVariables, {{54, "s1: d = deals;usage: next"},
                      {54, "s1: n = notes;usage: lookup"},
                      {51, "s1: n = notes;usage: next;dspec:;f1"}});
  expect(kParties + ";usage: get;identspec:", {{0, "7 = f1"},
                                               {0, "d = f1"},
                                               {44, "w = f1(1)"},
                                               {46, "w < f1"},
                                               {52, "k = recno"},
                                               {55, "w = f2"},
                                               {56, "w = f1;w = p_no"},
                                               {81, "l = f1"}});
  expect(kVariables + ";s1: g = goods;usage: get;ident spec:",
         {{0, "b = g_key"}, {0, "1 = f2;w = f3"}, {115, "b = f1;w = f3"}, {116, "w = f3"}});
  expect(kVariables + ";s1: n = notes;usage: get;ident spec:",
         {{0, "k = recno"}, {53, "k = recno;k = recno"}, {57, "w = f1"}, {58, "w = recno"}});
}

TEST_CASE("mother and daughter specifications are checked", "[soda]") {
  expect(kParties + ";usage: next;dspec:",
         {{0, "p_deals"},
          {61, "f2"},
          {72, "s2 < f3"},
          {74, "s1 < f3"},
          {87, "s2 < f3;s2: r (s1) = fars;usage: next"},
          {73, "s2 < f3;s2: d (s3) = deals;usage: next;s3: g = goods;usage: next;dspec:;s2 < f4"}});
  expect(kVariables, {{62, "s1: g = goods;usage: next;dspec:;g_far"},
                      {85, "s2: d (s1) = deals;usage: next"},
                      {85, "s1: n = notes;usage: next;s2: d (s1) = deals;usage: next"},
                      {86, "s1: p = parties;usage: next;s2: d (s1) = deals;usage: next"},
                      {90, "s1: p = parties;usage: next, delete"}});
  expect(kMother + ";s2: d (1) = deals;usage: next, create, put",
         {{0, "mspec: d_good;1 -> g_class;w <-> g_no"},
          {46, "mspec f2:;b => f1"},
          {51, "ident spec:;k = recno"},
          {59, "mspec: d_sum;w < f1"},
          {88, "mspec: d_party;w < p_no"},
          {91, ""},
          {116, "mspec: f2;w -> g_no"}});
}

TEST_CASE("field specifications are checked", "[soda]") {
  expect(kFirms,
         {{0,
           "w * <=> f2;t < > p_name;a <-> p_rates;l <=> f5(w);two(2) > f5(3);2.5 => f6;.ab. -> "
           "f2;0 -> f5;d < f7;"
           "b <=> f9;b < g9;w * <-> g1;two <=> p_day;w < p_day(l);w - p_name;k < f2;w < p_type"},
          {9, "v99 < f2"},
          {13, "w < f5(two)"},
          {19, "w < f5(r)"},
          {39, "w < f2;fieldspec 1:;w < f2"},
          {42, "copy s2 1"},
          {44, "w(1) < f2"},
          {44, "w < f2(1)"},
          {44, "w < p_day(1)"},
          {44, "two(w) < f2"},
          {45, "w < f5(4)"},
          {45, "two(3) < f2"},
          {46, "1 < f2"},
          {46, "w *< f2"},
          {46, "w => g1"},
          {47, "w < f0"},
          {48, "w < f99"},
          {52, "k < recno"},
          {64, "w => f1"},
          {64, "w -> p_type"},
          {71, "short < p_name"},
          {71, "wide => p_name"},
          {80, "l - f2"},
          {81, "r < f2"},
          {81, "w < f7"},
          {81, "1 -> f6"},
          {81, "1.5 -> f5"},
          {81, "l < g1"},
          {82, "w < f5"},
          {82, "two < f2"},
          {83, "two < f5"},
          {83, "big => f5"},
          {83, "one -> p_day"},
          {84, "b *=> f9"},
          {92, "w < p_deals"},
          {118, "w < f2;fieldspec 16:;w < f2"},
          {143, "none < f2"}});
  expect(kParties + " (person);usage: next;fieldspec:",
         {{50, "w > f2"}, {50, "w -> f2"}, {79, "t < p_name"}});
  std::string full;
  for (int at = 0; at < 63; ++at) full += "w < f2;";
  expect(kFirms + ';' + full, {{0, "fieldspec 2:;w < f2"}, {53, "w < f2"}});
}

TEST_CASE("record output and input are checked", "[soda]") {
  expect("record output: left", {{130, "odd (bare)"},
                                 {135, "odd (twin)"},
                                 {136, "odd (fine)"},
                                 {137, "odd (many)"},
                                 {139, "odd (wordy)"},
                                 {117, "notes"},
                                 {43, ""}});
  expect("", {{0, "record input: left;odd (twin)"},
              {147, "record input: goods;goods"},
              {0, "variables:;x word;record output: left;odd (twin)"}});
  expect("variables:",
         {{0, "sum = n_sum"}, {132, "sum long"}, {133, "sum word.1"}, {134, "sum word(2)"}},
         "record output: notes;notes");
}

TEST_CASE("every mistake is reported, with its number and its line", "[soda]") {
  const std::string report = failure_of([] {
    compile_soda(
        "local data 1/t : algol\nvariables:\n  x word w1\n  y wrod\nrecord sets:\n"
        "s1: p = parteis\n  usage: next\nend 2\n")
        .raise("nothing was stored");
  });
  CHECK_THAT(
      report,
      Contains("ld:3:3: 75: undeclared w-number") && Contains("ld:4:5: 1: syntax") &&
          Contains(
              "ld:6:9: 28: unknown logical file: there is no parteis; did you mean \"parties\"?") &&
          Contains("ld:8:5: 5: ") && Contains("4 errors; nothing was stored"));
}

}  // namespace
}  // namespace reliquary::testing
