#include "table/transaction.h"

#include <algorithm>
#include <numeric>
#include <stdexcept>

#include "base/error.h"
#include "base/names.h"
#include "base/process.h"
#include "table/procedures.h"
#include "table/rights.h"

namespace reliquary::table {
namespace {

using base::Error;
using base::Fault;

/// Calls `visit(first, count)` for each block's worth of `total` rows.
template <class Visit>
void for_each_piece(std::size_t total, Visit visit) {
  for (std::size_t first = 0; first < total; first += kMaxBlockRows) {
    visit(first, std::min(kMaxBlockRows, total - first));
  }
}

value::Columns slice(const value::Columns& columns, std::size_t first, std::size_t count) {
  value::Columns part;
  for (const value::Column& column : columns)
    part.emplace_back(column.layout()).append(column, first, count);
  return part;
}

void check_values(const Table& table, const ColumnList& columns, const value::Columns& values) {
  for (std::size_t at = 0; at < columns.size(); ++at) {
    if (columns[at] >= table.columns.size()) continue;
    const Column& column = table.columns[columns[at]];
    const value::Column& given = values.at(at);
    for (std::size_t row = 0; column.required && given.may_have_missing() && row < given.size();
         ++row) {
      if (given.is_missing(row)) {
        throw base::RowError{
            {Fault::bad_value, "{} in {} must have a value", column.name, table.name}, row};
      }
    }
  }
}

bool has_procedures(const Table& table) {
  return std::ranges::any_of(table.columns, [](const Column& it) {
    return !it.procedures.check.empty() || !it.procedures.encode.empty();
  });
}

void vet(const Table& table, const ColumnList& columns, value::Columns& values,
         Transaction::Vetted vetted) {
  if (!has_procedures(table)) return;
  for (std::size_t at = 0; at < columns.size() && vetted != Transaction::Vetted::checked; ++at) {
    const Column& column = table.columns[columns[at]];
    if (vetted == Transaction::Vetted::no && !column.procedures.encode.empty())
      values[at] = encode_values(column, decode_values(column, values[at]));
    check_by_procedure(column, values[at]);
  }
}

/// Throws unless a subschema's table may be written so.
void check_subschema_allows(const Catalog& catalog, const Table& shown, store::Operations operation,
                            const ColumnList& columns) {
  const Subschema::Part* part = catalog.restrictions(shown.id);
  if (operation == store::kChanging) {
    for (const std::size_t column : columns) {
      if (part == nullptr || part->members[column].may_change) continue;
      throw Error{Fault::refused, "permission denied: this submodel may not modify {}.{}",
                  shown.name, shown.columns[column].name}
          .named("mrds_error_$inc_attr_acc");
    }
    return;
  }
  const bool adds = operation == store::kAdding;
  if (shown.columns.size() < catalog.whole().table(shown.id).columns.size()) {
    throw Error{Fault::refused, "this submodel shows only part of {}, so it cannot {} it",
                shown.name, adds ? "add to" : "delete from"}
        .named("mrds_error_$view_prevent");
  }
  if (part == nullptr || (adds ? part->may_add : part->may_remove)) return;
  throw Error{Fault::refused, "permission denied: this submodel may not {} {}",
              adds ? "add to" : "delete from", shown.name}
      .named("mrds_error_$inc_rel_acc");
}

}  // namespace

Transaction::Transaction(const Database& database)
    : workspace_{database, database.memory()},
      window_{database.window()},
      user_{database.options().caller ? database.options().caller->name : base::user_name()},
      command_{database.options().command},
      logging_{database.settings().logging},
      log_{workspace_.store(), workspace_.head().last.txn.next()} {
  if (!workspace_.head().standby) return;
  throw Error{Fault::refused, "{} is a standby, and is read-only", database.directory().native()}
      .advise("rollforward --promote makes it writable");
}

const View& Transaction::view() const { return window_ ? presented_ = present(whole()) : whole(); }

/// Checks a write to a table as it is seen, and returns the positions of its columns as stored.
ColumnList Transaction::admit(ObjectId id, store::Operations operation, const ColumnList& columns) {
  const Table& shown = view().catalog->table(id);
  ColumnList stored = operation == store::kChanging ? columns : shown.all_columns();
  if (window_) check_subschema_allows(*view().catalog, shown, operation, stored);
  // Only a right to the whole table covers its hidden columns.
  const bool needs_all =
      !shown.forms.empty() &&
      (operation != store::kChanging || std::ranges::count(columns, shown.record_column()) > 0);
  require(view(), Right::write, shown, needs_all ? shown.all_stored() : stored, delegate_);
  claim(id, operation);
  for (std::size_t& column : stored) column = shown.stored_at(column);
  if (vetted_ != Vetted::checked) require_unlocked(whole(), operation, table_of(id), stored);
  return stored;
}

void Transaction::claim(ObjectId id, store::Operations operations) {
  const store::Claim wanted{id.value, operations};
  if (std::ranges::count(touched_, wanted) > 0) return;
  require_unclaimed(view(), {&wanted, 1});
  touched_.push_back(wanted);
}

void Transaction::start_statement() {
  if (std::exchange(spoilt_, true))
    throw Error{Fault::refused, "an earlier failure has ended this transaction"};
  dropped_ = 0;
  delegate_ = kEveryone;
  drops_duplicates_ = false;
  vetted_ = Vetted::no;
  suspects_.clear();
  left_keys_.clear();
  moved_members_.clear();
  has_edited_ = false;
  in_statement_ = true;
}

void Transaction::statement_or_ruin(const std::function<void()>& work) {
  start_statement();
  workspace_.set_savepoint();  // It lets go of the pages that the last one kept.
  try {
    work();
  } catch (...) {
    in_statement_ = false;
    spoilt_ = has_edited_;
    throw;
  }
  settle_suspects();
  forget_settled();
  in_statement_ = spoilt_ = false;
}

std::uint64_t Transaction::statement(const std::function<void(const View&)>& work) {
  start_statement();
  const View before = workspace_.set_savepoint();
  log_.set_savepoint();
  const std::uint64_t changes_before = changes_;
  try {
    window_ ? work(present(before)) : work(before);
    settle_suspects();
  } catch (...) {
    in_statement_ = false;
    changes_ = changes_before;
    try {
      workspace_.roll_back(before);
      log_.roll_back();
      spoilt_ = false;
    } catch (const Error&) {
      // The store itself has failed, and the error that is being thrown already says how.
    }
    throw;
  }
  forget_settled();
  in_statement_ = spoilt_ = false;
  return dropped_;
}

void Transaction::record(const Change& change) {
  if (!in_statement_) throw std::logic_error{"a change was made outside a statement"};
  if (logging_) log_.add(change);
  ++changes_;
}

void Transaction::apply(const Change& change) {
  if (window_ && !std::holds_alternative<UpdateRows>(change) &&
      !std::holds_alternative<DeleteRows>(change))
    require_administrator(view(), "change its schema");
  has_edited_ = true;
  workspace_.editor().apply(change);
  record(change);
}

void Transaction::update_indexes(bool only_unique) {
  for (Suspects& found : workspace_.editor().update_indexes(only_unique)) {
    const auto known = std::ranges::find(suspects_, found.index, &Suspects::index);
    if (known == suspects_.end()) {
      suspects_.push_back(std::move(found));
    } else {
      known->entries.append(found.entries);
    }
  }
}

void Transaction::settle_suspects() {
  update_indexes(false);
  // Rows that one index drops are gone before another can refuse them.
  std::ranges::stable_partition(suspects_, [&](const Suspects& suspects) {
    return table_of(suspects.table).index(suspects.index).drops_duplicates;
  });
  for (const Suspects& suspects : std::exchange(suspects_, {})) {
    const value::Column surplus =
        surplus_rows(whole(), *view().catalog, suspects, drops_duplicates_);
    remove_rows(table_of(suspects.table), surplus.words());
    update_indexes(false);
    dropped_ += surplus.size();
  }
  settle_links();
  settle_sets();
}

View Transaction::next_step() {
  settle_suspects();
  delegate_ = kEveryone;
  drops_duplicates_ = false;
  vetted_ = Vetted::no;
  return present(workspace_.freeze());
}

value::Column Transaction::ids_for(const Table& table, const value::Columns& rows) const {
  if (table.has_dbkey) return rows.front();
  const std::size_t count = rows.front().size();
  if (table.reuses_ids && whole().tree(table.id).size() < whole().trees[table.id].last_row.value)
    return free_ids(*whole().store, whole().tree(table.id), count);
  value::Column ids;
  value::Word* first = ids.extend(count);
  std::iota(first, first + count,
            static_cast<value::Word>(whole().trees[table.id].last_row.next().value));
  return ids;
}

value::Column Transaction::insert(ObjectId table_id, value::Columns rows, bool skip_duplicates,
                                  const Refuse& refuse) {
  const Table& table = table_of(table_id);
  const ColumnList stored = admit(table_id, store::kAdding);
  check_values(table, stored, rows);
  vet(table, stored, rows, vetted_);
  if (window_) {
    value::Columns shown = std::exchange(rows, value::Columns(stored.size()));
    for (std::size_t at = 0; at < stored.size(); ++at) rows[stored[at]] = std::move(shown[at]);
  }
  const std::size_t total = rows.front().size();
  value::Column ids;
  for_each_piece(total, [&](std::size_t first, std::size_t count) {
    value::Selection kept;
    const auto refuse_here = [&](const base::RowError& error) {
      const base::RowError placed{error, first + (kept.empty() ? error.row() : kept[error.row()])};
      if (!refuse) throw base::RowError{placed};
      refuse(placed);
    };
    value::Columns piece = count == total ? std::move(rows) : slice(rows, first, count);
    if (!table.forms.empty()) kept = complete(table, piece, refuse_here);
    if (table.is_in_network())
      kept = enrol(table, piece, skip_duplicates || drops_duplicates_, refuse_here);
    if (piece.front().empty()) return;
    ids.append(insert_block(table, std::move(piece), skip_duplicates || drops_duplicates_,
                            [&](const base::RowError& error) {
                              refuse_here(error);
                              --dropped_;
                            }));
  });
  return ids;
}

/// Duplicates are rare, so the rows go straight in; if any clashes they come out again to be
/// sifted.
value::Column Transaction::insert_block(const Table& table, value::Columns rows,
                                        bool skip_duplicates, const Refuse& refuse) {
  const value::Column ids = ids_for(table, rows);
  Change change = InsertRows{Heading::of(table), {ids, std::move(rows)}};
  auto& [heading, block] = std::get<InsertRows>(change);
  Editor& editor = workspace_.editor();
  has_edited_ = true;
  const RowId last_row = whole().trees[table.id].last_row;
  update_indexes(true);
  editor.apply(change);
  if (any_clash(whole(), editor.update_indexes(true), block)) {
    editor.take_back(heading, block, last_row);
    editor.update_indexes(true);
    block =
        block.pick(rows_that_fit(whole(), *view().catalog, table, block, skip_duplicates, refuse));
    dropped_ += ids.size() - block.size();
    if (block.empty()) return value::Column{};
    block.ids = ids_for(table, block.columns);
    editor.apply(change);
    editor.update_indexes(true);
  }
  if (table.capacity != 0 && whole().tree(table.id).size() > table.capacity) {
    throw Error{Fault::limit, "quota exceeded: {} may have at most {}", table.name,
                base::count_of(table.capacity, "row")};
  }
  record(change);
  make_owners(table, block.columns);
  return std::move(block.ids);
}

void Transaction::update(ObjectId table_id, RowIds ids, const ColumnList& columns,
                         const value::Columns& values) {
  const Table& table = table_of(table_id);
  const ColumnList stored = admit(table_id, store::kChanging, columns);
  check_values(table, stored, values);
  value::Columns vetted;
  if (has_procedures(table)) vet(table, stored, vetted = values, vetted_);
  for_each_piece(ids.size(), [&](std::size_t first, std::size_t count) {
    Block before = RowReader{*whole().store, whole().tree(table_id)}.read_whole(
        ids.subspan(first, count), table);
    Block changed{before.ids, slice(vetted.empty() ? values : vetted, first, count)};
    if (!table.forms.empty())
      return update_records(table, std::move(before), stored, changed.columns);
    if (table.is_in_network())
      return update_members(table, std::move(before), stored, changed.columns);
    apply(UpdateRows{Heading::of(table), std::move(before), stored, std::move(changed)});
  });
}

void Transaction::apply_differences(const Table& table, Block before, const value::Columns& after) {
  UpdateRows change{Heading::of(table), {}, {}, {before.ids}};
  for (const std::size_t column : table.all_stored()) {
    // A change has some column, though nothing differs.
    if (column != table.record_column() && after[column] == before.columns[column]) continue;
    change.columns.push_back(column);
    change.values.columns.push_back(after[column]);
  }
  change.before = std::move(before);
  apply(std::move(change));
}

void Transaction::erase(ObjectId table_id, RowIds ids) {
  admit(table_id, store::kRemoving);
  remove_rows(table_of(table_id), ids);
}

std::uint64_t Transaction::erase_all(const View& before, ObjectId table_id) {
  const Table& table = before.catalog->whole().table(table_id);
  admit(table_id, store::kRemoving);
  scan_rows(*before.store, before.tree(table_id), table, {},
            [&](const Block& rows) { remove_rows(table, rows.ids.words()); });
  return before.tree(table_id).size();
}

void Transaction::remove_rows(const Table& table, RowIds ids) {
  for_each_piece(ids.size(), [&](std::size_t first, std::size_t count) {
    Block rows = RowReader{*whole().store, whole().tree(table.id)}.read_whole(
        ids.subspan(first, count), table);
    if (!table.forms.empty()) note_keys(table, rows.columns);
    if (table.is_in_network()) doubt_owners(table, rows);
    apply(DeleteRows{Heading::of(table), std::move(rows)});
  });
}

TxnNumber Transaction::commit() {
  if (std::exchange(spoilt_, true))
    throw Error{Fault::refused, "an earlier failure has ended this transaction"};
  if (!awaited_.empty()) throw std::logic_error{"owners are still awaited"};
  if (changes_ == 0 && !forks_) return {};
  // A claim may have been granted since each table was first touched.
  const auto no_new_claims = changes_ > 0 ? require_unclaimed(view(), touched_) : std::nullopt;
  const Head& head = workspace_.head();
  const TxnNumber txn = head.last.txn.next();
  Record record{.stamp = {txn, std::max(base::now(), head.last.time)},
                .previous = head.last.hash,
                .history = head.restored || forks_ ? History{base::new_unique_id(), txn}
                                                   : head.lineage.back(),
                .user = user_,
                .command = command_,
                .logged = logging_,
                .parts = log_.finish()};
  const std::string sealed = record.seal();
  workspace_.commit(record, sealed);
  return txn;
}

}  // namespace reliquary::table
