// What any store must do. $RELIQUARY_STORE says which one is tested.

#include <unistd.h>

#include <map>

#include "store/directory.h"
#include "store/store.h"
#include "support/support.h"

namespace reliquary::testing {
namespace {

using namespace std::chrono_literals;

struct Fixture {
  void put(std::string_view key, std::string_view value) const {
    const auto writer = store->write(1s, "test");
    writer->put(key, value);
    writer->commit();
  }

  Scratch scratch;
  store::Draft draft{scratch / "t.db", store::Replace::never};
  std::shared_ptr<store::Store> store = store::create(draft.path());
};

TEST_CASE_METHOD(Fixture, "a reader keeps its snapshot, and an abandoned writer leaves nothing",
                 "[store][contract]") {
  put("k", "old");
  const auto reader = store::open(draft.path())->read();
  put("k", "new");
  store->write(1s, "test")->put("k", "abandoned");
  CHECK(reader->get("k") == "old");
  CHECK(store->read()->get("k") == "new");
}

TEST_CASE_METHOD(Fixture, "a second writer in the same process times out, naming the first",
                 "[store][contract]") {
  const auto first = store->write(1s, "holder");
  CHECK_THAT(failure_of([&] { store::open(draft.path())->write(10ms, "other"); }),
             Contains(fmt::format("holder (process {}", ::getpid())));
}

TEST_CASE_METHOD(Fixture, "a reader that rests resumes only if nothing has been committed",
                 "[store][contract]") {
  put("k", "old");
  const auto reader = store->read();
  const auto value = reader->get("k");
  reader->rest();
  REQUIRE(reader->resume());
  CHECK(value == "old");
  reader->rest();
  put("k", "new");
  CHECK_FALSE(reader->is_latest());
  CHECK_FALSE(reader->resume());
}

TEST_CASE_METHOD(Fixture, "a reader's values last, however many there are", "[store][contract]") {
  const auto value_of = [](int key) { return std::string(1'000'003, static_cast<char>(key)); };
  auto writer = store->write(1s, "test");
  for (int key = 100; key < 240; ++key) writer->put(std::to_string(key), value_of(key));
  writer->commit();
  const auto reader = store->read();
  std::map<int, std::string_view> seen;
  for (int key = 100; key < 240; ++key) seen[key] = reader->get(std::to_string(key)).value();
  CHECK(std::ranges::all_of(seen, [&](const auto& it) { return it.second == value_of(it.first); }));
}

TEST_CASE_METHOD(Fixture, "random changes agree with a map", "[store][contract]") {
  Random random{1};
  std::map<std::string, std::string> kept;
  const auto any_key = [&] {
    return std::string{'k', static_cast<char>(random.below(40) * 6), '\0'};
  };
  const auto agrees = [&](const store::Reader& reader, const auto& model) {
    const std::string key = any_key();
    return reader.get(key) == (model.contains(key) ? std::optional{model.at(key)} : std::nullopt);
  };
  for (int round = 0; round < 20; ++round) {
    auto model = kept;
    const auto writer = store->write(1s, "test");
    for (int step = 0; step < 100; ++step) {
      const std::string key = any_key();
      if (const std::string end = std::max(key, any_key()); random.one_in(25)) {
        writer->erase_range(key, end);
        model.erase(model.lower_bound(key), model.lower_bound(end));
      } else if (random.one_in(4)) {
        writer->erase(key);
        model.erase(key);
      } else {
        writer->put(key, model[key] = std::string(random.one_in(20) ? 900'000 : random.below(4),
                                                  static_cast<char>(step)));
      }
      REQUIRE(agrees(*writer, model));
    }
    REQUIRE(agrees(*store->read(), kept));
    if (random.one_in(4)) continue;
    writer->commit();
    kept = model;
  }
}

}  // namespace
}  // namespace reliquary::testing
