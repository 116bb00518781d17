#include <catch2/catch.hpp>

#include "image/info.h"
#include "support/image.h"

namespace reliquary::testing {
namespace {

using image::LockRequest;
using image::Opening;

constexpr std::string_view kSchema = R"(
BEGIN DATA BASE TEST;
PASSWORDS: 1 READER; 2 WRITER; 3 WRITER;
ITEMS: NAME, X4; SUM, P4 (1/); NOTE, X2 (/1); SECRET, X2 (/);
SETS:
NAME: NAMES, MANUAL /INDEXED (1/3); ENTRY: NAME(1), NOTE, SECRET;  CAPACITY: 9;
NAME: SUMS, AUTOMATIC /INDEXED (/); ENTRY: SUM(1);                 CAPACITY: 9;
NAME: LINES, DETAIL (1/3);          ENTRY: NAME(NAMES), SUM(SUMS); CAPACITY: 9;
END.)";

enum : std::size_t { kNames, kSums, kLines };
using Records = std::vector<std::int64_t>;

struct Base {
  Scratch scratch;
  std::string path = make_image(scratch, kSchema);

  Base() {
    Opening it = open(3);
    it.choose_list(kNames, {0});
    it.choose_all(kLines);
    for (const char* name : {"STAN", "JOHN", "JO@ ", "JOAN", "KARL"}) it.put(kNames, name);
    // The sums are +2, unsigned 2, -10, no number, and +100.
    for (const char* line :
         {"JOHN\x01\x2c", "JOAN\x01\x2f", "STAN\x01\x0d", "JOHN\xff\xff", "JOAN\x10\x0c"})
      it.put(kLines, line);
  }

  Opening open(int mode, std::string_view password = ";") const {
    return {path, password, mode, {"test"}};
  }
};

Records chain_of(Opening& opening, std::size_t set, int mode = 5) {
  Records records;
  for (image::Status got; (got = opening.get(set, mode)).condition == image::Condition::ok;)
    records.push_back(got.record);
  return records;
}

TEST_CASE("a wildcard counts only where the chapter's table says so", "[image]") {
  const Base base;
  Opening it = base.open(5);
  const auto found = [&](std::size_t set, int mode, const std::string& text) {
    return it.find(set, mode, 0, {{}, text}).condition == image::Condition::ok ? chain_of(it, set)
                                                                               : Records{-1};
  };
  CHECK(found(kNames, 1, "JO@ ") == Records{3});
  CHECK(found(kNames, 21, "JO@X") == Records{3, 4, 2});
  it.control(15);
  CHECK(found(kNames, 1, "JO@ ") == Records{3, 4, 2});
  CHECK(found(kNames, 10, "JO@ ") == Records{3});
  CHECK(found(kLines, 1, "@   ") == Records{2, 5, 1, 4, 3});
  CHECK(found(kLines, 1, "K@  ").empty());
  CHECK(found(kLines, 1, "X@  ") == Records{-1});
  it.control(15, '%');
  CHECK(found(kLines, 1, "JO% ") == Records{2, 5, 1, 4});
  it.control(16);
  CHECK(found(kLines, 1, "JO% ") == Records{-1});
  CHECK(condition_number([&] { it.control(15, '\n'); }) == -432);
  CHECK(condition_number([&] { it.find(kLines, 21, 1, {{}, "\x01\x2c"}); }) == -31);
}

TEST_CASE("DBFIND gives a super-chain's count and ends, except in its fast modes", "[image]") {
  const Base base;
  Opening it = base.open(5);
  const image::Search range{"[]", "JOHN", "STAN"};
  constexpr std::int64_t kHigh = 2147483647;
  CHECK(it.find(kLines, 4, 0, range) == image::Status{.count = 3, .previous = 3, .next = 1});
  CHECK(it.find(kNames, 4, 0, range) == image::Status{.count = 3});
  CHECK(it.find(kNames, 24, 0, range) == image::Status{.count = kHigh});
  CHECK(it.find(kLines, 24, 0, range) ==
        image::Status{.count = kHigh, .previous = kHigh, .next = kHigh});
  CHECK(chain_of(it, kLines, 6) == Records{3, 4, 1});
  it.get(kLines, 1);
  CHECK(chain_of(it, kLines) == Records{4, 3});
}

TEST_CASE("structured arguments search text by its start, and numbers by value", "[image]") {
  const Base base;
  Opening it = base.open(5);
  const auto found = [&](std::size_t set, std::size_t field, const image::Search& search) {
    it.find(set, 4, field, search);
    return chain_of(it, set);
  };
  CHECK(found(kNames, 0, {"PK", "JO@"}) == Records{3});
  CHECK(found(kNames, 0, {"@ ", "JO@"}) == Records{3, 4, 2});
  CHECK(found(kNames, 0, {"@*", "S*"}) == Records{1});
  CHECK(found(kNames, 0, {"= ", "JO@"}) == Records{3});
  CHECK(found(kLines, 1, {"<=", "\x01\x2f"}) == Records{3, 1, 2});
  CHECK(found(kLines, 1, {"> ", "\x01\x2c"}) == Records{5});
  CHECK(it.find(kLines, 1, 1, {{}, "\x01\x2f"}).count == 1);
  CHECK(it.find(kLines, 1, 1, {{}, "\xff\xff"}).next == 4);
  const auto refusal = [&](std::size_t field, const image::Search& search) {
    return condition_number([&] { it.find(kLines, 4, field, search); });
  };
  CHECK(refusal(0, {"<>", "JOHN"}) == -430);
  CHECK(refusal(1, {"PK", "\x01"}) == -430);
  CHECK(refusal(1, {"< ", "\x01"}) == -431);
  CHECK(refusal(0, {"[]", "JO", "STAN"}) == -433);
  CHECK(refusal(0, {"< ", "JOHN", "STAN"}) == -446);
  CHECK(refusal(1, {"< ", "\xff\xff"}) == -258);
}

TEST_CASE("DBCONTROL adds and drops indexes, and changes the root's wildcard", "[image]") {
  const Base base;
  CHECK(condition_number([&] { base.open(1).control_index(2, 1); }) == -425);
  CHECK(condition_number([&] { base.open(3, "WRITER").control_index(2, 1); }) == -13);
  {
    Opening it = base.open(3);
    CHECK(condition_number([&] { it.control_index(1, 1); }) == -423);
    CHECK(condition_number([&] { it.control_index(1, 3); }) == -434);
    it.control_index(3, 2);
    it.control_index(2, 1);
    CHECK(condition_number([&] { it.find(kLines, 4, 0, {"> ", "JOHN"}); }) == -426);
    CHECK(it.find(kLines, 4, 1, {"> ", "\x01\x0d"}).count == 3);
    it.control_btree(7, '%');
    it.control_btree(8, ' ');
  }
  Opening it = base.open(5);
  it.control(16);
  Records facts;
  for (const image::Fact& fact : info(it, 113, {})) facts.push_back(fact.number);
  CHECK(facts == Records{1, '%', 0, 1, 0, '%', 0});
  CHECK(info(it, 209, {"NAMES"}).front().number == 0);
  CHECK(info(it, 209, {{}, 2}).front().number == 1);
}

TEST_CASE("a class sees and changes what the lists of sets and items allow", "[image]") {
  const Base base;
  CHECK(condition_number([&] { base.open(3, "wrong"); }) == -21);
  CHECK(base.open(3, "WRITER").user_class() == 3);
  CHECK(condition_number([&] { base.open(3, "WRITER").field(kNames, {"SECRET"}); }) == 0);
  CHECK(condition_number([&] { base.open(2, "WRITER").field(kNames, {"SECRET"}); }) == -52);
  Opening it = base.open(3, "READER");
  CHECK(condition_number([&] { it.set({"SUMS"}); }) == -21);
  it.choose_all(kNames);
  CHECK(it.list(kNames) == image::List{0, 1});
  CHECK(condition_number([&] { it.put(kNames, "MARYxx"); }) == -23);
  it.get(kNames, 7, 0, "KARL");
  CHECK(condition_number([&] { it.update(kNames, "KARLxx"); }) == 0);
  CHECK(condition_number([&] { it.update(kNames, "CARLxx"); }) == 41);
}

TEST_CASE("open modes share as HP's table says", "[image]") {
  const Base base;
  const Texts sharers{"15", "26", "", "6", "15", "2468", "", "68"};
  for (int first = 1; first <= 8; ++first) {
    const Opening held = base.open(first);
    std::string shared;
    for (int second = 1; second <= 8; ++second) {
      const int condition = condition_number([&] { base.open(second); });
      shared += condition == 0 ? std::to_string(second) : condition == -32 ? "" : "?";
    }
    CHECK(shared == sharers[static_cast<std::size_t>(first - 1)]);
  }
}

TEST_CASE("a lock that cannot be had says what is in its way", "[image]") {
  const Base base;
  Opening mine = base.open(1);
  Opening other = base.open(5);
  const std::vector<LockRequest> locks{{},
                                       {kLines},
                                       {kLines, 0, "<=", "JOHN"},
                                       {kLines, 0, ">=", "KARL"},
                                       {kLines, 1, "= ", "\x01\x2c"},
                                       {kNames}};
  const std::vector<Records> expected{
      {20, 20, 20, 20, 20, 20}, {20, 22, 22, 22, 22, 0}, {20, 23, 25, 0, 24, 0}};
  for (std::size_t held = 0; held < expected.size(); ++held) {
    other.lock({locks[held]}, true);
    Records conditions;
    for (const LockRequest& lock : locks) {
      conditions.push_back(condition_number([&] { return mine.lock({lock}, false); }));
      mine.unlock();
    }
    CHECK(conditions == expected[held]);
    CHECK(condition_number([&] { return mine.lock({locks[2]}, true); }) == 26);
    CHECK(other.unlock().length == 1);
  }
}

TEST_CASE("in mode 1 a change needs a lock that covers it", "[image]") {
  const Base base;
  Opening it = base.open(1);
  it.choose_all(kLines);
  it.choose_list(kNames, {0});
  it.lock({{kLines, 0, "= ", "JOHN"}, {kNames, 0, "= ", "MARY"}}, true);
  CHECK(condition_number([&] { it.put(kLines, "STAN\x01\x2c"); }) == -12);
  CHECK(condition_number([&] { it.put(kNames, "MARY"); }) == -12);
  it.begin_dynamic({});
  CHECK(condition_number([&] { it.put(kLines, "JOHN\x01\x2c"); }) == 0);
  it.control(5);
  CHECK(condition_number([&] { it.update(kLines, "STAN\x01\x2c"); }) == -12);
  CHECK(condition_number([&] { it.unlock(); }) == -230);
  CHECK(base.open(5).population(kLines).entries == 5);
  it.end_dynamic({});
  CHECK(base.open(5).population(kLines).entries == 6);
}

TEST_CASE("a chained read goes on whatever another opening does to the chain", "[image]") {
  const Base base;
  Opening reader = base.open(5);
  Opening writer = base.open(1);
  reader.find(kLines, 1, 0, {{}, "JOHN"});
  CHECK(reader.get(kLines, 5).record == 1);
  writer.lock({{}}, true);
  writer.choose_all(kLines);
  writer.put(kLines, "JOHN\x01\x2c");
  for (const std::int64_t record : {1, 4}) {
    writer.get(kLines, 4, record);
    writer.erase(kLines);
  }
  CHECK(chain_of(reader, kLines) == Records{6});
}

}  // namespace
}  // namespace reliquary::testing
