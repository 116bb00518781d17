#include <map>
#include <set>

#include "support/support.h"
#include "table/image.h"
#include "table/index.h"
#include "table/keys.h"
#include "table/replay.h"
#include "table/rights.h"
#include "table/transaction.h"
#include "value/key.h"

// Random transactions are made both on a table and on a std::map, which must then agree.

namespace reliquary::testing {
namespace {

using table::Index;
using value::Type;
using value::Word;

struct Row {
  std::optional<Word> key;  // Unique.
  std::string label;        // Indexed, with repeats, and often longer than an LMDB key.
  Word amount = 0;

  bool operator==(const Row&) const = default;
};

struct Model {
  std::map<Word, Row> rows;
  Word last_id = 0;

  std::set<Word> keys() const {
    std::set<Word> all;
    for (const auto& [id, row] : rows) {
      if (row.key) all.insert(*row.key);
    }
    return all;
  }
  bool has_duplicate() const {
    return std::ranges::count_if(rows, [](const auto& entry) {
             return entry.second.key.has_value();
           }) != std::ssize(keys());
  }
};

value::Columns columns_of(const std::vector<Row>& rows) {
  value::Columns columns{value::Column{}, value::Column{value::Layout::strings}, value::Column{}};
  for (const auto& [key, label, amount] : rows) {
    key ? columns[0].push(*key) : columns[0].push_missing();
    columns[1].push(label);
    columns[2].push(amount);
  }
  return columns;
}

std::map<Word, Row> rows_in(const table::View& view) {
  const table::Table& table = table::find_table(view, "t");
  std::map<Word, Row> rows;
  table::scan_rows(*view.store, view.tree(table.id), table, table.all_columns(),
                   [&](const table::Block& block) {
                     for (std::size_t row = 0; row < block.size(); ++row) {
                       const value::Column& keys = block.columns[0];
                       rows[block.ids.word(row)] = {
                           keys.is_missing(row) ? std::nullopt : std::optional{keys.word(row)},
                           std::string{block.columns[1].string(row)}, block.columns[2].word(row)};
                     }
                   });
  return rows;
}

void check_index(const table::View& view, const Index& index, const Model& model) {
  const bool by_key = index.columns.front() == 0;
  std::vector<Word> expected;
  for (const auto& [id, row] : model.rows) expected.push_back(id);
  std::ranges::stable_sort(expected, [&](Word a, Word b) {
    return by_key ? model.rows.at(a).key < model.rows.at(b).key
                  : model.rows.at(a).label < model.rows.at(b).label;
  });
  table::IndexReader reader{*view.store, view.tree(index.id)};
  value::Column found;
  reader.find(table::KeyRange::starting_with(""), found);
  REQUIRE(std::ranges::equal(found.words(), expected));

  if (by_key) return;
  const auto short_labels = std::ranges::count_if(
      model.rows, [](const auto& entry) { return entry.second.label == "3"; });
  base::Bytes key;
  value::append_key(key, column_of(Type::text(), {"3"}), 0, ' ');
  REQUIRE(reader.count(table::KeyRange::starting_with(base::view(key))) ==
          static_cast<std::uint64_t>(short_labels));
}

void check(const table::View& view, const Model& model) {
  REQUIRE((rows_in(view) == model.rows));
  const table::Table& table = table::find_table(view, "t");
  REQUIRE(view.tree(table.id).size() == model.rows.size());
  for (const Index& index : table.indexes) check_index(view, index, model);
}

void check_no_page_is_leaked(const table::Snapshot& snapshot) {
  std::size_t stored = 0;
  for (table::PageId id{1}; id.value < snapshot.head().last_page.value + 100; id = id.next()) {
    stored += snapshot.view().store->get(table::keys::page(id)) ? 1U : 0U;
  }
  REQUIRE(stored == table::ImageReader{snapshot}.page_count());
}

class Driver {
 public:
  Driver(Random& random, table::Transaction& transaction, Model& model)
      : random_{random},
        transaction_{transaction},
        model_{model},
        table_{table::find_table(transaction.view(), "t")} {}

  /// One statement, which may fail by a rule or on purpose.
  void step() {
    const Model before = model_;
    bool breaks_rule = false;
    const bool gives_up = random_.one_in(8);
    const std::string outcome = failure_of([&] {
      transaction_.statement([&](const table::View& frozen) {
        change(breaks_rule);
        REQUIRE((rows_in(frozen) == before.rows));
        if (gives_up && !breaks_rule) throw base::Error{base::Fault::refused, "on purpose"};
      });
    });
    REQUIRE_THAT(outcome,
                 Contains(breaks_rule ? "duplicate key" : (gives_up ? "on purpose" : "no error")));
    if (breaks_rule || gives_up) model_ = before;
  }

 private:
  void change(bool& breaks_rule) {
    const std::size_t choice = random_.below(10);
    if (choice < 4) return insert(breaks_rule);
    if (choice < 7) return update(breaks_rule);
    if (choice < 9) return erase();
    if (table_.indexes.size() > 1)
      return transaction_.drop_index(table_.id, table_.indexes.back().id);
    transaction_.create_index(table_.id, {.columns = {1}});
  }

  Row random_row() {
    const std::size_t padding = random_.one_in(6) ? random_.below(3000) : 0;
    return {random_.one_in(10) ? std::nullopt : std::optional{random_.between(-30000, 30000)},
            std::to_string(random_.below(20)) + std::string(padding, 'x'),
            random_.between(0, 1000)};
  }

  void insert(bool& breaks_rule) {
    const bool skip = !random_.one_in(3);
    std::vector<Row> rows(random_.pick<std::size_t>({1, 2, 30, 2500}));
    std::set<Word> keys = model_.keys();
    std::vector<Word> expected_ids;
    Word free_id = 1;
    for (Row& row : rows) {
      row = random_row();
      if (row.key && !keys.insert(*row.key).second) {
        breaks_rule = !skip;
        continue;
      }
      while (model_.rows.contains(free_id)) ++free_id;
      model_.rows[expected_ids.emplace_back(table_.reuses_ids ? free_id : ++model_.last_id)] = row;
    }
    const value::Column ids = transaction_.insert(table_.id, columns_of(rows), skip);
    REQUIRE(std::ranges::equal(ids.words(), expected_ids));
  }

  /// A scattering of rows, or a stretch of them.
  std::vector<Word> some_ids() {
    const std::size_t rarity = random_.pick<std::size_t>({1, 1, 3, 500});
    const std::size_t first = random_.one_in(4) ? 0 : random_.below(model_.rows.size() + 1);
    const std::size_t end = first + random_.pick<std::size_t>({1, 900, SIZE_MAX / 2});
    std::vector<Word> ids;
    std::size_t at = 0;
    for (const auto& [id, row] : model_.rows) {
      if (at >= first && at < end && random_.one_in(rarity)) ids.push_back(id);
      ++at;
    }
    return ids;
  }

  void update(bool& breaks_rule) {
    const std::vector<Word> ids = some_ids();
    const bool shifts_keys = random_.one_in(2);
    std::vector<Row> rows;
    for (const Word id : ids) {
      Row& row = model_.rows[id];
      row = {shifts_keys && row.key ? std::optional{*row.key + 1} : row.key, random_row().label,
             row.amount};
      rows.push_back(row);
    }
    breaks_rule = model_.has_duplicate();
    const value::Columns values = columns_of(rows);
    transaction_.update(table_.id, ids, {1, 0}, {values[1], values[0]});
  }

  void erase() {
    const std::vector<Word> ids = some_ids();
    for (const Word id : ids) model_.rows.erase(id);
    transaction_.erase(table_.id, ids);
  }

  Random& random_;
  table::Transaction& transaction_;
  Model& model_;
  table::Table table_;
};

void create_table(const table::Database& database, bool reuses_ids) {
  table::Transaction transaction{database};
  transaction.statement([&](const table::View&) {
    transaction.create_table(
        {.name = "t",
         .columns = {{"key", Type::integer()},
                     {"label", Type::text()},
                     {"amount", Type::integer()}},
         .indexes = {{.columns = {0}, .unique = Index::Unique::key}, {.columns = {1}}},
         .reuses_ids = reuses_ids});
  });
  transaction.commit();
}

void copy_image(const table::Database& database, const base::Path& destination) {
  const table::Snapshot snapshot = database.snapshot();
  store::Draft draft{destination, store::Replace::never};
  {
    table::ImageWriter copy{draft, database.settings(), snapshot.head(), database.options()};
    table::ImageReader{snapshot}.for_each_page(
        [&](table::PageId id, std::string_view page) { copy.add(id, page); });
    copy.commit();
  }
  draft.publish();
}

TEST_CASE("a table, its indexes, its snapshots and its log agree with a model", "[table]") {
  const unsigned seed = GENERATE(range(0U, 8U));
  CAPTURE(seed);
  Random random{seed};
  const Scratch scratch;
  // With no memory to spare, every change is written to pages at once.
  const table::Options options{.command = "test", .memory = seed % 2 == 0 ? 0U : 1U << 26U};
  const table::Database database = scratch.new_database("test.db", options);
  create_table(database, seed % 4 >= 2);
  copy_image(database, scratch / "copy.db");

  Model committed;
  std::map<table::TxnNumber, Model> history;
  for (int round = 0; round < 12; ++round) {
    const table::Snapshot earlier = database.snapshot();
    const Model earlier_model = committed;
    Model model = committed;
    table::Transaction transaction{database};
    for (std::size_t left = 1 + random.below(5); left > 0; --left)
      Driver{random, transaction, model}.step();
    check(transaction.view(), model);
    if (!random.one_in(5)) history[transaction.commit()] = committed = model;
    check(database.snapshot().view(), committed);
    check(earlier.view(), earlier_model);
    check_no_page_is_leaked(database.snapshot());
  }

  const table::Database copy = table::Database::open(scratch / "copy.db", options);
  const table::Snapshot original = database.snapshot();
  const auto log = original.log(copy.snapshot().head().last.txn);
  while (const table::Record* record = log->next()) {
    table::Replay replay{copy};
    replay.apply(*record, *log);
    replay.commit();
    check(copy.snapshot().view(), history.at(record->stamp.txn));
  }
  CHECK(copy.snapshot().head().last.hash == original.head().last.hash);
}

}  // namespace
}  // namespace reliquary::testing
