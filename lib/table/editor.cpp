#include "table/editor.h"

#include <algorithm>

#include "base/error.h"
#include "table/index.h"
#include "table/rows.h"

namespace reliquary::table {
namespace {

/// Work on this many rows at once moves through a table in order and does not come back, so its
/// blocks are written while they are still in the processor's cache.
constexpr std::size_t kBulkRows = 128;
constexpr std::size_t kBulkBytes = std::size_t{2} << 20U;

bool shares_a_column(const ColumnList& a, const ColumnList& b) {
  return std::ranges::find_first_of(a, b) != a.end();
}

void check_layouts(const Table& table, const ColumnList& columns, const Block& rows) {
  if (!std::ranges::equal(
          columns, rows.columns, {},
          [&](std::size_t column) { return table.columns.at(column).type.layout(); },
          &value::Column::layout)) {
    throw base::Error{base::Fault::wrong_type, "the rows do not fit the columns of {}", table.name};
  }
}

}  // namespace

std::vector<Suspects> Editor::apply(const Change& change) {
  suspects_.clear();
  std::visit([this](const auto& it) { perform(it); }, change);
  return std::move(suspects_);
}

void Editor::take_back(const Heading& heading, const Block& rows, RowId last_row) {
  perform(DeleteRows{heading, rows});
  view_.trees[heading.table].last_row = last_row;
}

void Editor::write_changed_blocks() {
  for (Forest::Entry& entry : view_.trees) entry.tree.write(pages_);
}

Catalog& Editor::edit_catalog() {
  auto copy = std::make_shared<Catalog>(*view_.catalog);
  view_.catalog = copy;
  return *copy;
}

void Editor::fell(ObjectId id) {
  Tree& tree = view_.trees[id].tree;
  tree.write(pages_);
  tree.for_each_page(pages_.reader(), [&](PageId page) { pages_.retire(page); });
  view_.trees.remove(id);
}

void Editor::perform(const CreateTable& change) {
  Catalog& catalog = edit_catalog();
  catalog.tables.push_back(change.table);
  catalog.last_id = change.table.id;
  view_.trees.add(change.table.id, Tree::Kind::rows);
}

void Editor::perform(const DropTable& change) {
  std::erase_if(edit_catalog().tables,
                [&](const Table& table) { return table.id == change.table.id; });
  fell(change.table.id);
}

void Editor::perform(const CreateIndex& change) {
  Catalog& catalog = edit_catalog();
  Table& table = catalog.table(change.heading.table);
  if (Heading::of(table).encoded != change.heading.encoded) base::ByteReader::malformed();
  table.indexes.push_back(change.index);
  catalog.last_id = change.index.id;
  view_.trees.add(change.index.id, Tree::Kind::index);

  Block entries;
  scan_rows(*view_.store, view_.tree(table.id), table, columns_read_by(table, change.index),
            [&](const Block& rows) { entries.append(entries_for(table, change.index, rows)); });
  add_to_index(table, change.index, entries);
  after_editing(table, 0);
}

void Editor::perform(const DropIndex& change) {
  std::erase_if(edit_catalog().table(change.heading.table).indexes,
                [&](const Index& index) { return index.id == change.index.id; });
  fell(change.index.id);
}

void Editor::perform(const SetNote& change) {
  Notes& notes = edit_catalog().notes;
  notes[change.key] = change.after;
  if (change.after.empty()) notes.erase(change.key);
}

void Editor::perform(const InsertRows& change) {
  const Table& table = table_for(change.heading, change.rows);
  Forest::Entry& entry = view_.trees[table.id];
  insert_rows(pages_, entry.tree, change.rows);
  entry.last_row =
      std::max(entry.last_row, RowId{static_cast<std::uint64_t>(change.rows.ids.words().back())});
  for (const Index& index : table.indexes)
    add_to_index(table, index, entries_for(table, index, change.rows));
  after_editing(table, change.rows.size());
}

void Editor::perform(const DeleteRows& change) {
  const Table& table = table_for(change.heading, change.rows);
  erase_rows(pages_, view_.trees[table.id].tree, change.rows.ids.words());
  for (const Index& index : table.indexes) {
    remove_entries(pages_, view_.trees[index.id].tree, entries_for(table, index, change.rows));
  }
  after_editing(table, change.rows.size());
}

void Editor::perform(const UpdateRows& change) {
  const Table& table = table_for(change.heading, change.before);
  check_layouts(table, change.columns, change.values);
  update_rows(pages_, view_.trees[table.id].tree, change.before.ids.words(), change.columns,
              change.values.columns);
  Block after;
  for (const Index& index : table.indexes) {
    if (!shares_a_column(columns_read_by(table, index), change.columns)) continue;
    if (after.empty()) after = change.after();
    remove_entries(pages_, view_.trees[index.id].tree, entries_for(table, index, change.before));
    add_to_index(table, index, entries_for(table, index, after));
  }
  after_editing(table, change.before.size());
}

const Table& Editor::table_for(const Heading& heading, const Block& rows) const {
  const Table& table = view_.catalog->table(heading.table);
  check_layouts(table, table.all_columns(), rows);
  return table;
}

void Editor::add_to_index(const Table& table, const Index& index, const Block& entries) {
  const value::Selection rows = add_entries(pages_, view_.trees[index.id].tree, entries);
  if (index.unique != Index::Unique::nothing && !rows.empty()) {
    suspects_.push_back({table.id, index.id, entries.pick(rows)});
  }
}

void Editor::after_editing(const Table& table, std::size_t rows) {
  Tree& tree = view_.trees[table.id].tree;
  if (rows >= kBulkRows && tree.changed_bytes() > kBulkBytes) tree.write(pages_);
  std::size_t changed = 0;
  for (const Forest::Entry& entry : view_.trees) changed += entry.tree.changed_bytes();
  if (changed > memory_) write_changed_blocks();
}

}  // namespace reliquary::table
