#include "exchange/table_loader.h"

#include <unordered_set>

#include "table/index.h"
#include "table/sets.h"
#include "table/spelling.h"
#include "value/key.h"
#include "value/sort.h"

namespace reliquary::exchange {
namespace {

using base::Error;
using base::Fault;

/// Text that has no value is exported as empty, which is then no edit of its record.
void restore_missing_text(const table::Table& table, value::Columns& rows) {
  const value::Column& records = rows[table.record_column()];
  for (std::size_t column = 0; const value::Form& form : table.forms) {
    value::Column& values = rows[column++];
    for (std::size_t row = 0; form.kind == value::Form::Kind::text && row < values.size(); ++row) {
      if (!values.string(row).empty() || records.string(row).size() != table.record_size())
        continue;
      value::Column spelt{value::Layout::strings};
      form.read(form.in(records.string(row)), spelt);
      if (spelt.is_missing(0)) values.mark_missing(row);
    }
  }
}

value::Selection pick(value::Rows from, value::Rows chosen) {
  value::Selection picked;
  for (const std::uint32_t at : chosen) picked.push_back(from[at]);
  return picked;
}

}  // namespace

Imported& Imported::operator+=(const Imported& more) {
  return *this = {rows + more.rows, updated + more.updated, deleted + more.deleted,
                  duplicates + more.duplicates, rejected + more.rejected};
}

const table::Index& key_of(const table::Table& table, const std::vector<std::string>& columns) {
  table::ColumnList wanted;
  for (const std::string& name : columns) wanted.push_back(table.column(name));
  std::vector<const table::Index*> keys;
  std::vector<std::string> lists;
  for (const table::Index& index : table.indexes) {
    if (index.unique != table::Index::Unique::key) continue;
    if (wanted.empty() ? index.primary : std::ranges::is_permutation(wanted, index.columns))
      return index;
    keys.push_back(&index);
    lists.push_back(table.list(index.columns));
  }
  if (wanted.empty() && keys.size() == 1) return *keys.front();
  if (wanted.empty() && !keys.empty())
    throw Error{Fault::usage, "{} has the keys {}; choose one with --key", table.name,
                fmt::join(lists, " and ")};
  throw Error{Fault::not_found, "{} has no unique index {}to match rows by", table.name,
              wanted.empty() ? "" : "on " + table.list(wanted) + ' '}
      .advise("make one in idm-run: create unique nonclustered index on TABLE (COLUMN, ...)");
}

value::Selection TableLoader::complete_rows(Records& records, const value::Columns& rows,
                                            value::Rows origins) const {
  table::ColumnList doubtful = table_.all_columns();
  std::erase_if(doubtful, [&](std::size_t at) {
    return !table_.columns[at].required || !rows[at].may_have_missing();
  });
  value::Selection complete;
  for (std::uint32_t row = 0; row < origins.size(); ++row) {
    const auto lacking =
        std::ranges::find_if(doubtful, [&](std::size_t at) { return rows[at].is_missing(row); });
    if (lacking == doubtful.end()) {
      complete.push_back(row);
      continue;
    }
    records.flaws.push_back({origins[row],
                             records.extents[origins[row]].first,
                             {Fault::bad_value, "{} in {} must have a value",
                              table_.columns[*lacking].name, table_.name}});
  }
  return complete;
}

void TableLoader::insert(Records& records, value::Columns rows, value::Selection origins) {
  if (const value::Selection complete = complete_rows(records, rows, origins);
      complete.size() < origins.size()) {
    rows = value::pick(rows, complete);
    origins = pick(origins, complete);
  }
  const auto refuse = [&](base::RowError error) {
    const std::size_t record = origins[error.row()];
    if (error.fault() == Fault::duplicate_key)
      error.advise(
          "--skip-duplicates leaves such rows out, and --upsert changes the rows that are there");
    records.flaws.push_back({record, records.extents[record].first, error});
  };
  counts_.rows += transaction_.insert(table_.id, std::move(rows), skips_duplicates_, refuse).size();
}

/// `before` holds the row of the table that each of `chosen` has matched.
void TableLoader::update(MadeRows& made, value::Rows chosen, const table::Block& before) {
  value::Columns after;
  // A member that is there already keeps its place.
  table::ColumnList columns = table_.all_columns();
  std::erase_if(columns,
                [&](std::size_t at) { return table::set_placed_by(table_, at) != nullptr; });
  for (const std::size_t column : columns) {
    value::Column& values = after.emplace_back(made.rows[column].layout());
    for (std::size_t at = 0; at < chosen.size(); ++at) {
      made.gives(column, chosen[at]) ? values.push_from(made.rows[column], chosen[at])
                                     : values.push_from(before.columns[column], at);
    }
  }
  std::erase_if(columns, [&](std::size_t at) { return after[at] == before.columns[at]; });
  value::Selection changed;
  for (const std::uint32_t row : complete_rows(made.records, after, pick(made.origins, chosen))) {
    if (std::ranges::any_of(
            columns, [&](std::size_t at) { return !after[at].same(row, before.columns[at], row); }))
      changed.push_back(row);
  }
  if (changed.empty()) return;
  value::Column ids;
  ids.assign(before.ids, changed);
  value::Columns values(columns.size());
  for (std::size_t at = 0; at < columns.size(); ++at)
    values[at].assign(after[columns[at]], changed);
  transaction_.update(table_.id, ids.words(), columns, values);
  counts_.updated += changed.size();
}

bool TableLoader::has_key(const MadeRows& made, std::size_t row) const {
  return !table_.forms.empty() || std::ranges::none_of(key_->columns, [&](std::size_t at) {
    return made.rows[at].is_missing(row);
  });
}

/// No two of `chosen` have the same key.
void TableLoader::upsert(MadeRows& made, value::Rows chosen, const table::Block& entries) {
  const value::Form* form = table_.forms.empty() ? nullptr : &table_.forms[key_->columns.front()];
  const bool is_by_value =
      form != nullptr && !form->is_one_to_one() && made.sources.back() == MadeRows::kNoField;
  const std::size_t spelling = is_by_value ? form->size : 0;
  value::Selection known;
  value::Selection fresh;
  table::Block before;
  {
    const table::View view = transaction_.next_step();
    table::IndexReader index{*view.store, view.tree(key_->id)};
    value::Column ids;
    for (const std::uint32_t row : chosen) {
      const std::string_view key = entries.columns.front().string(row);
      if (has_key(made, row)) index.find(table::KeyRange::starting_with(key), ids, 1);
      // A key that is given only as a value matches any spelling of it.
      if (ids.size() == known.size() && spelling > 0 && key.front() != value::kMissingKey)
        index.find(table::KeyRange::starting_with(key.substr(0, key.size() - spelling)), ids, 1);
      (ids.size() > known.size() ? known : fresh).push_back(row);
    }
    const value::Selection order = value::sort_order(ids);
    known = pick(known, order);
    before = table::RowReader{*view.store, view.tree(table_.id)}.read_whole(
        value::pick({ids}, order).front().words(), table_);
  }
  if (!known.empty()) update(made, known, before);
  insert(made.records, value::pick(made.rows, fresh), pick(made.origins, fresh));
}

void TableLoader::add(MadeRows& made) {
  if (!table_.forms.empty()) restore_missing_text(table_, made.rows);
  if (key_ == nullptr) return insert(made.records, std::move(made.rows), made.origins);
  table::Block rows{{}, made.rows};
  std::fill_n(rows.ids.extend(made.origins.size()), made.origins.size(), 0);
  if (!table_.forms.empty())
    table::spell(table_, table_.all_columns(), true, rows.columns, [](const base::RowError&) {});
  const table::Block entries = table::entries_for(table_, *key_, rows);
  // A key that comes again changes what its first row has left.
  std::unordered_set<std::string_view> keys;
  value::Selection run;
  for (std::uint32_t row = 0; row < rows.size(); ++row) {
    const std::string_view key = entries.columns.front().string(row);
    if (has_key(made, row) && !keys.insert(key).second) {
      upsert(made, run, entries);
      run.clear();
      keys = {key};
    }
    run.push_back(row);
  }
  if (!run.empty()) upsert(made, run, entries);
}

}  // namespace reliquary::exchange
