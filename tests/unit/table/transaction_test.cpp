#include "table/transaction.h"

#include "support/support.h"
#include "table/keys.h"

namespace reliquary::testing {
namespace {

using value::Type;

table::ObjectId create(table::Transaction& transaction, table::Column column) {
  return transaction.create_table({.name = "t", .columns = {std::move(column)}}).id;
}

/// About two megabytes that do not compress.
value::Columns bulk(Random& random) {
  value::Column strings{value::Layout::strings};
  for (std::string text(1000, ' '); strings.size() < 2000; strings.push(text)) {
    std::ranges::generate(text, [&] { return static_cast<char>('!' + random.below(90)); });
  }
  return {strings};
}

TEST_CASE("bulk work that is staged and never published is invisible, and then swept away",
          "[table]") {
  const Scratch scratch;
  const table::Database database = scratch.new_database();
  const auto is_stored = [&](const std::string& key) {
    return database.snapshot().view().store->get(key).has_value();
  };
  Random random{1};
  {
    table::Transaction abandoned{database};
    abandoned.statement([&](const table::View&) {
      const table::ObjectId id = create(abandoned, {"text", Type::text()});
      const value::Columns rows = bulk(random);
      for (int round = 0; round < 12; ++round) abandoned.insert(id, rows);
    });
  }
  REQUIRE(is_stored(table::keys::page({100})));
  REQUIRE(is_stored(table::keys::log({1}, 3)));
  CHECK(database.snapshot().view().catalog->tables.empty());

  table::Transaction next{database};
  next.statement([&](const table::View&) { create(next, {"number", Type::integer()}); });
  CHECK(next.commit() == table::TxnNumber{1});
  CHECK_FALSE(is_stored(table::keys::page({100})));
  CHECK_FALSE(is_stored(table::keys::log({1}, 3)));
}

TEST_CASE("a transaction that changes nothing takes no number", "[table]") {
  const Scratch scratch;
  const table::Database database = scratch.new_database();
  CHECK_FALSE(table::Transaction{database}.commit());
  CHECK_FALSE(database.snapshot().head().last.txn);
}

TEST_CASE("a required column refuses a missing value, naming the row", "[table]") {
  const Scratch scratch;
  table::Transaction transaction{scratch.new_database()};
  std::size_t row = 0;
  try {
    transaction.statement([&](const table::View&) {
      transaction.insert(create(transaction, {"n", Type::integer(), true}),
                         {column_of(Type::integer(), {"1", "2", kMissing})});
    });
  } catch (const base::RowError& error) {
    row = error.row();
  }
  CHECK(row == 2);
}

}  // namespace
}  // namespace reliquary::testing
