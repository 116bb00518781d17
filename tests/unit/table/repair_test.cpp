#include "support/idl.h"
#include "table/block_codec.h"
#include "table/block_sorter.h"
#include "table/keys.h"
#include "table/rights.h"
#include "table/salvage.h"
#include "table/verify.h"

namespace reliquary::testing {
namespace {

struct Damaging : NewIdl {
  Damaging() {
    run("create t (n = i2) append t (n = 0)");
    for (int step = 1; step < 10000; step *= 2) run(fmt::format("append t (n = t.n + {})", step));
    run("create unique nonclustered index on t (n) create other (s = c1) append other (s = 'x')");
    run("close");
  }

  table::Database database() { return table::Database::open(*this / "test.db", {}); }
  Texts problems() { return table::verify(database().snapshot(), base::ignore_progress); }

  table::PageId root() {
    const table::Snapshot snapshot = database().snapshot();
    return snapshot.view().tree(table::find_table(snapshot.view(), "t").id).root();
  }
  table::PageId first_leaf() {
    return table::Node::read(*database().snapshot().view().store, root(), true)->page(0);
  }

  void put(const std::string& key, std::string_view bytes) {
    const auto writer = store::open(*this / "test.db")->write({}, "test");
    writer->put(key, bytes);
    writer->commit();
  }

  /// Changes the first row, and gives its block good checksums, as a bug of ours might.
  void forge(value::Word n) {
    table::Block block =
        table::Node::read(*database().snapshot().view().store, first_leaf(), false)->block;
    block.columns[0].set_word(0, n);
    base::Bytes bytes;
    table::encode_block(bytes, block, 0, block.size(), first_leaf());
    put(table::keys::page(first_leaf()), view(bytes));
  }
};

TEST_CASE_METHOD(Damaging, "verifying finds what checksums cannot", "[table]") {
  CHECK(problems().empty());
  forge(-5);
  CHECK(problems() == Texts{"the index on t (n) does not agree with the rows"});
  forge(40000);
  CHECK_THAT(problems().at(0), Contains("n of row 1 is not a value that it may have"));
  forge(0);
  put(table::keys::log({3}, 1), "other changes");
  CHECK_THAT(problems().at(0), Contains("transaction 3"));
}

TEST_CASE_METHOD(Damaging, "salvage finds the blocks under a branch that is lost", "[table]") {
  put(table::keys::page(root()), "rubbish");
  CHECK(table::salvage(database(), *this / "saved.db").empty());
  CHECK(Idl{*this / "saved.db"}.run("retrieve (c = count(t.n), s = sum(t.n), other.s)") ==
        Texts{"16384|134209536|x"});
}

TEST_CASE_METHOD(Damaging, "salvage lists the rows of a block that is lost", "[table]") {
  put(table::keys::page(first_leaf()), "rubbish");
  const std::vector<table::Loss> losses = table::salvage(database(), *this / "saved.db");
  REQUIRE(losses.size() == 1);
  CHECK(losses[0].first_id == 1);
  CHECK(Idl{*this / "saved.db"}.run("retrieve (c = count(t.n), m = min(t.n))") ==
        Texts{fmt::format("{}|{}", 16384 - losses[0].rows, losses[0].last_id)});
}

TEST_CASE("rows that are spilled come back as a stable sort leaves them", "[table]") {
  Random random{1};
  table::BlockSorter sorter;
  std::vector<std::pair<std::string, value::Word>> expected;
  for (int run = 0; run < 20; ++run) {
    table::Block rows{{}, {value::Column{value::Layout::strings}}};
    for (std::size_t left = random.below(5000); left > 0; --left) {
      const auto& [key, id] =
          expected.emplace_back(std::to_string(random.below(900)), std::ssize(expected));
      rows.columns[0].push(key);
      rows.ids.push(id);
    }
    sorter.add(rows);
    if (random.one_in(2)) sorter.spill();
  }
  std::ranges::sort(expected);
  decltype(expected) found;
  while (const table::Block* rows = sorter.next()) {
    for (std::size_t row = 0; row < rows->size(); ++row)
      found.emplace_back(rows->columns[0].string(row), rows->ids.word(row));
  }
  CHECK((found == expected));
}

}  // namespace
}  // namespace reliquary::testing
