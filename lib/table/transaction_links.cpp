// The part of Transaction that keeps records and links.

#include "table/index.h"
#include "table/links.h"
#include "table/spelling.h"
#include "table/transaction.h"

namespace reliquary::table {
namespace {

const Refuse kStop = [](const base::RowError& error) { throw error; };

void add_hidden(const Table& table, value::Columns& rows, std::size_t count) {
  while (rows.size() < table.width()) {
    const std::size_t at = rows.size();
    rows.emplace_back(table.layout_at(at));
    while (rows[at].size() < count) rows[at].push_missing();
  }
}

}  // namespace

/// Makes `rows` as they are to be stored, and returns the positions of those that it has kept.
value::Selection Transaction::complete(const Table& table, value::Columns& rows,
                                       const Refuse& refuse) {
  if (table.is_automatic && vetted_ != Vetted::checked)
    throw base::Error{base::Fault::refused,
                      "{} is automatic: its rows come and go with their members", table.name};
  const std::size_t count = rows.front().size();
  std::map<std::size_t, base::RowError> flaws;
  const Refuse note = [&](const base::RowError& error) { flaws.try_emplace(error.row(), error); };
  add_hidden(table, rows, count);
  const value::Column given = rows[table.record_column()];
  spell(table, table.all_columns(), true, rows, note);
  update_indexes(true);
  for (const Index& index : table.indexes) {
    if (index.link && vetted_ != Vetted::checked)
      check_owners(
          whole(), table, index, rows, [&](std::size_t row) { return given.string(row).empty(); },
          note);
  }
  value::Selection kept;
  for (std::uint32_t row = 0; row < count; ++row)
    flaws.contains(row) ? refuse(flaws.at(row)) : kept.push_back(row);
  if (!flaws.empty()) rows = value::pick(rows, kept);
  give_places(whole(), table, rows);
  return kept;
}

void Transaction::make_owners(const Table& table, const value::Columns& rows) {
  for (const Index& index : table.indexes) {
    if (!index.link || index.link->set || !table_of(index.link->owner).is_automatic) continue;
    const Table& owners = table_of(index.link->owner);
    const value::Column records = lacking_owners(whole(), table, index, rows);
    if (records.empty()) continue;
    claim(owners.id, store::kAdding);
    value::Columns made;
    add_hidden(owners, made, records.size());
    made[owners.record_column()] = records;
    spell(owners, {}, true, made, kStop);
    insert_block(owners, std::move(made), false, kStop);
  }
}

/// Notes the keys that `rows`, which are going or changing, have had.
void Transaction::note_keys(const Table& table, const value::Columns& rows) {
  for (const Index& index : table.indexes) {
    const bool is_owners = index.primary && !links_from(*whole().catalog, table.id).empty();
    if (!is_owners && !(index.link && table_of(index.link->owner).is_automatic)) continue;
    left_keys_.try_emplace(is_owners ? table.id : index.link->owner, value::Layout::strings)
        .first->second.append(keys_of(table, index, rows));
  }
}

void Transaction::update_records(const Table& table, Block before, const ColumnList& columns,
                                 const value::Columns& values) {
  if (table.is_automatic)
    throw base::Error{base::Fault::refused, "{} is automatic: change its members instead",
                      table.name};
  const std::size_t record = table.record_column();
  value::Columns after = before.columns;
  for (std::size_t at = 0; at < columns.size(); ++at) after[columns[at]] = values[at];
  const value::Column given = std::exchange(after[record], value::Column{value::Layout::strings});
  for (std::size_t row = 0; row < before.size(); ++row)
    after[record].push_from(given.string(row).empty() ? before.columns[record] : given, row);
  spell(table, columns, false, after, kStop);

  const auto differs = [&](std::size_t column, std::size_t row) {
    const value::Form& form = table.forms[column];
    return form.in(after[record].string(row)) != form.in(before.columns[record].string(row));
  };
  const bool has_records = std::ranges::count(columns, record) > 0;
  bool moves = false;
  update_indexes(true);
  for (const Index& index : table.indexes) {
    if (!table.is_by_bytes(index)) continue;
    const bool changes_key = keys_of(table, index, after) != keys_of(table, index, before.columns);
    moves |= changes_key;
    if (!index.link) continue;
    if (changes_key)
      check_owners(
          whole(), table, index, after,
          [&](std::size_t row) { return !has_records || given.string(row).empty(); }, kStop);
    // A member keeps its place unless its owner or its sort item changes.
    const Link& link = *index.link;
    after[link.place].reset(value::Layout::strings);
    for (std::size_t row = 0; row < before.size(); ++row) {
      differs(index.columns.front(), row) || (link.sorted_from && differs(*link.sorted_from, row))
          ? after[link.place].push_missing()
          : after[link.place].push_from(before.columns[link.place], row);
    }
  }
  give_places(whole(), table, after);
  if (moves) note_keys(table, before.columns);

  apply_differences(table, std::move(before), after);
  if (moves) make_owners(table, after);
}

void Transaction::settle_links() {
  for (const auto& [id, keys] : std::exchange(left_keys_, {})) {
    const value::Column spare = spare_owners(whole(), table_of(id), keys);
    if (spare.empty()) continue;
    claim(id, store::kRemoving);
    remove_rows(table_of(id), spare.words());
    update_indexes(false);
  }
  left_keys_.clear();
}

}  // namespace reliquary::table
