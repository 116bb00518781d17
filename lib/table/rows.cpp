#include "table/rows.h"

#include <algorithm>

#include "base/error.h"

namespace reliquary::table {
namespace {

using value::Word;

constexpr std::size_t kBatchBytes = std::size_t{1} << 20U;

base::Error unexpected_row(Word id, std::string_view how) {
  return {base::Fault::damaged, "the data is damaged: row {} {}", id, how};
}

/// Calls `change` with each leaf that some of `ids` belong in: the leaf, the first of them, and
/// them.
template <class Change>
void edit_leaves(PageWriter& pages, Tree& tree, RowIds ids, Change change) {
  for (std::size_t done = 0; done < ids.size();) {
    tree.edit(pages, {{}, ids[done]}, [&](Block& leaf, const Fences& fences) {
      const RowIds here = within(ids.subspan(done), fences);
      change(leaf, done, here);
      done += here.size();
    });
  }
}

/// `column` with `values`, from `first` on, in place of its `rows`.
value::Column with_values(const value::Column& column, value::Rows rows,
                          const value::Column& values, std::size_t first) {
  value::Column changed{column.layout()};
  for (const std::size_t row : rows) {
    changed.append(column, changed.size(), row - changed.size());
    changed.push_from(values, first++);
  }
  changed.append(column, changed.size(), column.size() - changed.size());
  return changed;
}

}  // namespace

RowIds within(RowIds ids, const Fences& fences) {
  return fences.upper ? RowIds{ids.begin(), std::ranges::lower_bound(ids, fences.upper->id)} : ids;
}

void find_rows(RowIds leaf_ids, RowIds ids, value::Selection& rows) {
  rows.clear();
  auto at = leaf_ids.begin();
  for (const Word id : ids) {
    at = std::lower_bound(at, leaf_ids.end(), id);
    if (at == leaf_ids.end() || *at != id) throw unexpected_row(id, "is missing");
    rows.push_back(static_cast<std::uint32_t>(at - leaf_ids.begin()));
  }
}

void RowReader::read(RowIds ids, const ColumnList& columns, std::span<value::Column* const> out) {
  while (!ids.empty()) {
    const bool moved = cursor_.seek({{}, ids.front()});
    const Leaf leaf = cursor_.leaf();
    if (moved || leaf_ids_.empty()) {
      leaf_ids_.reset(value::Layout::words);
      leaf.read(Leaf::kIds, leaf_ids_);
    }
    const RowIds here = within(ids, cursor_.fences());
    find_rows(leaf_ids_.words(), here, rows_);
    for (std::size_t at = 0; at < columns.size(); ++at) leaf.read(columns[at], rows_, *out[at]);
    ids = ids.subspan(here.size());
  }
}

Block RowReader::read_whole(RowIds ids, const Table& table) {
  Block block{value::Column{}, value::Columns(table.width())};
  std::ranges::copy(ids, block.ids.extend(ids.size()));
  std::vector<value::Column*> out;
  for (value::Column& column : block.columns) out.push_back(&column);
  read(ids, table.stored.empty() ? table.all_stored() : table.stored, out);
  return block;
}

void scan_rows(const store::Reader& reader, const Tree& rows, const Table& table,
               const ColumnList& columns, const std::function<void(const Block&)>& visit) {
  Block batch{value::Column{}, value::Columns(table.width())};
  TreeCursor cursor{reader, rows};
  for (bool more = true; more;) {
    const Leaf leaf = cursor.leaf();
    leaf.read(Leaf::kIds, batch.ids);
    for (const std::size_t column : columns)
      leaf.read(table.stored_at(column), batch.columns[column]);
    more = cursor.next();
    if (batch.empty() ||
        (more && batch.size() < value::kBatchRows / 2 && batch.bytes() < kBatchBytes))
      continue;
    visit(batch);
    batch.ids.reset(value::Layout::words);
    for (value::Column& column : batch.columns) column.reset(column.layout());
  }
}

value::Column free_ids(const store::Reader& reader, const Tree& rows, std::size_t count) {
  // Ids count from 1, so there is a free one below a fence unless all before it are taken.
  TreeCursor cursor{reader, rows};
  cursor.seek_first([](const Position& upper, std::uint64_t before) {
    return before + 1 < static_cast<std::uint64_t>(upper.id);
  });
  value::Column free;
  auto candidate = static_cast<Word>(cursor.rows_before() + 1);
  do {
    value::Column taken;
    cursor.leaf().read(Leaf::kIds, taken);
    for (const Word id : taken.words()) {
      while (candidate < id && free.size() < count) free.push(candidate++);
      candidate = id + 1;
    }
  } while (free.size() < count && cursor.next());
  while (free.size() < count) free.push(candidate++);
  return free;
}

void insert_rows(PageWriter& pages, Tree& tree, const Block& rows) {
  edit_leaves(pages, tree, rows.ids.words(), [&](Block& leaf, std::size_t first, RowIds ids) {
    for (std::size_t row = 0; row < ids.size(); ++row) {
      const RowIds present = leaf.ids.words();
      const auto at = std::ranges::lower_bound(present, ids[row]);
      if (at == present.end()) return leaf.append(rows, first + row, ids.size() - row);
      if (*at == ids[row]) throw unexpected_row(ids[row], "is there twice");
      leaf.insert(static_cast<std::size_t>(at - present.begin()), rows, first + row);
    }
  });
}

void erase_rows(PageWriter& pages, Tree& tree, RowIds ids) {
  value::Selection rows;
  edit_leaves(pages, tree, ids, [&](Block& leaf, std::size_t /*first*/, RowIds here) {
    find_rows(leaf.ids.words(), here, rows);
    leaf.ids.erase(rows);
    for (value::Column& column : leaf.columns) column.erase(rows);
  });
}

void update_rows(PageWriter& pages, Tree& tree, RowIds ids, const ColumnList& columns,
                 const value::Columns& values) {
  value::Selection rows;
  edit_leaves(pages, tree, ids, [&](Block& leaf, std::size_t first, RowIds here) {
    find_rows(leaf.ids.words(), here, rows);
    for (std::size_t at = 0; at < columns.size(); ++at) {
      value::Column& column = leaf.columns[columns[at]];
      column = with_values(column, rows, values[at], first);
    }
  });
}

}  // namespace reliquary::table
