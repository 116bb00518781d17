#include "table/sets.h"

#include <algorithm>

#include "table/index.h"
#include "table/rows.h"
#include "value/key.h"

namespace reliquary::table {
namespace {

using value::Word;

std::vector<Word> numbers_of(std::string_view place) {
  std::vector<Word> numbers;
  while (!place.empty()) numbers.push_back(value::take_word_key(place));
  return numbers;
}

}  // namespace

std::string owner_prefix(Word owner) { return value::word_key(owner); }

std::string key_in(const Table& table, const ColumnList& columns, const value::Columns& rows,
                   std::size_t row) {
  base::Bytes key;
  for (const std::size_t column : columns)
    value::append_key(key, rows[column], row, table.columns[column].type.filler());
  return std::string{view(key)};
}

void append_order(base::Bytes& key, const Table& table, const Membership& set,
                  const value::Columns& rows, std::size_t row) {
  key += value::word_key(static_cast<Word>(set.rank));
  for (const auto& [column, descends] : set.keys) {
    const bool is_missing = rows[column].is_missing(row);
    if (descends) key.push_back(is_missing ? '\x02' : '\x01');
    const std::size_t first = key.size();
    value::append_key(key, rows[column], row, table.columns[column].type.filler());
    for (std::size_t at = first; descends && at < key.size(); ++at)
      key[at] = static_cast<char>(~key[at]);
  }
}

// A run of members that each follow the last, or each go before it, counts in one number. Places
// grow longer only when a member comes between the last two.
std::string place_between(std::string_view before, std::string_view after, std::uint64_t fresh) {
  if (after.empty() || before.empty())
    return value::word_key(after.empty() ? static_cast<Word>(fresh) : -static_cast<Word>(fresh));
  std::vector<Word> low = numbers_of(before);
  const std::vector<Word> high = numbers_of(after);
  const auto depth = static_cast<std::size_t>(std::ranges::mismatch(low, high).in1 - low.begin());
  if (depth == high.size()) base::ByteReader::malformed();
  if (depth == low.size()) {
    low.push_back(high[depth] - 1);
  } else {
    low.resize(high[depth] - low[depth] > 1 ? depth + 1 : depth + 2);
    ++low.back();
  }
  std::string place;
  for (const Word number : low) place += value::word_key(number);
  return place;
}

std::uint64_t number_of_set_place(std::string_view place) {
  return place.empty() ? 0 : static_cast<std::uint64_t>(std::abs(value::take_word_key(place)));
}

const Index* index_of_set(const Table& table, std::uint64_t set) {
  const auto found = std::ranges::find_if(table.indexes, [&](const Index& it) {
    return it.set() != nullptr && it.set()->number == set && !it.is_search();
  });
  return found != table.indexes.end() ? &*found : nullptr;
}

std::vector<LinkFrom> members_of_set(const Catalog& catalog, std::uint64_t set) {
  std::vector<LinkFrom> members;
  for (const Table& table : catalog.tables) {
    if (const Index* index = index_of_set(table, set)) members.push_back({&table, index});
  }
  return members;
}

Table with_positions(Table table) {
  while (table.has_dbkey && table.places > 0) {
    const Index* index = set_placed_by(table, table.columns.size());
    if (index == nullptr) base::ByteReader::malformed();
    table.columns.push_back(
        {"_order_" + table.columns[index->columns.front()].name, value::Type::integer(31)});
    --table.places;
  }
  return table;
}

const Index* set_placed_by(const Table& table, std::size_t column) {
  const auto found = std::ranges::find_if(table.indexes, [&](const Index& it) {
    return it.set() != nullptr && !it.is_search() && column != 0 && it.link->place == column;
  });
  return found != table.indexes.end() ? &*found : nullptr;
}

Finder& SetFinder::finder(ObjectId id) {
  constexpr std::size_t kMemory = std::size_t{8} << 20U;
  const auto known = finders_.find(id);
  return known != finders_.end()
             ? known->second
             : finders_.try_emplace(id, *view_.store, view_.tree(id), kMemory).first->second;
}

bool SetFinder::has_row(ObjectId table, Word id) { return finder(table).seek(id); }

bool SetFinder::has_key(const Table& table, std::string_view key) {
  if (!table.has_dbkey) return finder(table.indexes.at(0).id).find(key).has_value();
  const Word id = value::take_word_key(key);
  return std::cmp_less_equal(id, view_.trees[table.id].last_row.value) && has_row(table.id, id);
}

bool SetFinder::has_owner(const Link& link, std::string_view key) {
  const auto has = [&](ObjectId id) { return has_key(view_.catalog->table(id), key); };
  return has(link.owner) || std::ranges::any_of(link.set.value().other_owners, has);
}

const Table* SetFinder::rival_for(const Table& table, std::string_view key) {
  for (const Table& other : view_.catalog->tables) {
    if (other.id != table.id && other.family == table.family &&
        other.has_dbkey == table.has_dbkey && has_key(other, key))
      return &other;
  }
  return nullptr;
}

std::optional<std::string> SetFinder::distinction(const Table& table, const Index& index,
                                                  const value::Columns& rows, std::size_t row) {
  if (!index.set()->is_distinct || rows[index.columns.front()].is_missing(row)) return std::nullopt;
  base::Bytes key;
  for (const std::size_t column : index.columns)
    value::append_key(key, rows[column], row, table.columns[column].type.filler());
  if (!index.is_search()) append_order(key, table, *index.set(), rows, row);
  return std::string{view(key)};
}

std::uint64_t SetFinder::count(const Index& index, std::string_view prefix,
                               std::optional<Position> end) {
  const KeyRange range = KeyRange::starting_with(prefix);
  const auto count_in = [&](ObjectId id) {
    Finder& entries = finder(id);
    entries.seek_from({range.low});
    const std::uint64_t first = entries.rank();
    entries.seek_from(end.value_or(Position{range.high}));
    return entries.rank() - first;
  };
  if (index.is_search()) return count_in(index.id);
  std::uint64_t total = 0;
  for (const LinkFrom& member : members_of_set(view_.catalog->whole(), index.set()->number))
    total += count_in(member.index->id);
  return total;
}

value::Columns SetFinder::with_positions(const Table& table, const Block& rows) {
  value::Columns columns = rows.columns;
  for (const Index& index : table.indexes) {
    if (index.set() == nullptr || set_placed_by(table, index.link->place) != &index) continue;
    const Block entries = entries_for(table, index, rows);
    const value::Column& owners = rows.columns[index.columns.front()];
    value::Column& positions = columns[index.link->place];
    positions.reset(value::Layout::words);
    for (std::size_t row = 0; row < rows.size(); ++row) {
      owners.is_missing(row) ? positions.push_missing()
                             : positions.push(static_cast<Word>(
                                   1 + count(index, key_in(table, index.columns, rows.columns, row),
                                             position_at(entries, row))));
    }
  }
  return columns;
}

std::vector<std::string> check_sets(const View& view, const Table& table) {
  std::map<std::string, std::uint64_t> counts;
  SetFinder sets{view};
  const auto check = [&](const Index& index, const Block& rows, std::size_t row) {
    const value::Column& owners = rows.columns[index.columns.front()];
    const std::string& name = table.columns[index.columns.front()].name;
    const ObjectId owner = index.link->owner;
    const bool is_orphan =
        owners.is_missing(row)
            ? index.set()->retention >= Membership::Retention::always
            : owner && view.catalog->table(owner).use != Table::Use::none &&
                  !sets.has_owner(*index.link,
                                  key_in(table, index.owner_columns(), rows.columns, row));
    if (is_orphan && !index.is_search()) ++counts["with no owner for " + name];
    const auto key = SetFinder::distinction(table, index, rows.columns, row);
    if (key && sets.count(index, *key) > 1) ++counts["with a duplicate key in " + name];
  };
  if (!table.is_in_network()) return {};
  scan_rows(*view.store, view.tree(table.id), table, table.all_columns(), [&](const Block& rows) {
    for (std::size_t row = 0; row < rows.size(); ++row) {
      if (table.has_dbkey && rows.columns[0].word(row) != rows.ids.word(row))
        ++counts["with a wrong database key"];
      if ((table.has_dbkey || table.family != 0) &&
          sets.rival_for(table, key_in(table, table.indexes.at(0).columns, rows.columns, row)) !=
              nullptr)
        ++counts["with the key of a row of another table"];
      for (const Index& index : table.indexes) {
        if (index.set() != nullptr) check(index, rows, row);
      }
    }
  });
  std::vector<std::string> problems;
  for (const auto& [what, count] : counts)
    problems.push_back(fmt::format("{} has {} {}", table.name, base::count_of(count, "row"), what));
  return problems;
}

}  // namespace reliquary::table
