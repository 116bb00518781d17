#include "table/transaction.h"

#include <algorithm>
#include <numeric>
#include <stdexcept>

#include "base/error.h"
#include "base/names.h"
#include "base/process.h"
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
    const Column& column = table.columns[columns[at]];
    const value::Column& given = values.at(at);
    if (!column.procedures.empty() && !given.empty()) {
      throw Error{Fault::refused,
                  "values of {} in {} must pass through the procedure {}, which is not available",
                  column.name, table.name, column.procedures.front()};
    }
    for (std::size_t row = 0; column.required && given.may_have_missing() && row < given.size();
         ++row) {
      if (given.is_missing(row)) {
        throw base::RowError{
            {Fault::bad_value, "{} in {} must have a value", column.name, table.name}, row};
      }
    }
  }
}

}  // namespace

Transaction::Transaction(const Database& database)
    : workspace_{database, database.memory()},
      command_{database.options().command},
      logging_{database.settings().logging},
      log_{workspace_.store(), workspace_.head().last.txn.next()} {
  if (!workspace_.head().standby) return;
  throw Error{Fault::refused, "{} is a standby, and is read-only", database.directory().native()}
      .advise("rollforward --promote makes it writable");
}

std::uint64_t Transaction::statement(const std::function<void(const View&)>& work) {
  if (spoilt_) throw Error{Fault::refused, "an earlier failure has ended this transaction"};
  spoilt_ = true;
  const View before = workspace_.set_savepoint();
  log_.set_savepoint();
  const std::uint64_t changes_before = changes_;
  dropped_ = 0;
  delegate_ = kEveryone;
  drops_duplicates_ = false;
  suspects_.clear();
  in_statement_ = true;
  try {
    work(before);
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
  in_statement_ = spoilt_ = false;
  return dropped_;
}

void Transaction::record(const Change& change) {
  if (!in_statement_) throw std::logic_error{"a change was made outside a statement"};
  if (logging_) log_.add(change);
  ++changes_;
}

void Transaction::apply(const Change& change) {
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
    const value::Column surplus = surplus_rows(view(), suspects, drops_duplicates_);
    remove_rows(table_of(suspects.table), surplus.words());
    update_indexes(false);
    dropped_ += surplus.size();
  }
}

View Transaction::next_step() {
  settle_suspects();
  delegate_ = kEveryone;
  drops_duplicates_ = false;
  return workspace_.freeze();
}

value::Column Transaction::next_ids(const Table& table, std::size_t count) const {
  if (table.reuses_ids) return free_ids(*view().store, view().tree(table.id), count);
  value::Column ids;
  value::Word* first = ids.extend(count);
  std::iota(first, first + count,
            static_cast<value::Word>(view().trees[table.id].last_row.next().value));
  return ids;
}

value::Column Transaction::insert(ObjectId table_id, value::Columns rows, bool skip_duplicates,
                                  const Refuse& refuse) {
  const Table& table = table_of(table_id);
  require(view(), Right::write, table, table.all_columns(), delegate_);
  check_values(table, table.all_columns(), rows);
  const std::size_t total = rows.front().size();
  value::Column ids;
  for_each_piece(total, [&](std::size_t first, std::size_t count) {
    const auto refuse_here = [&](const base::RowError& error) {
      if (!refuse) throw base::RowError{error, first + error.row()};
      refuse({error, first + error.row()});
      --dropped_;
    };
    ids.append(insert_block(table, count == total ? std::move(rows) : slice(rows, first, count),
                            skip_duplicates || drops_duplicates_, refuse_here));
  });
  if (table.capacity != 0 && view().tree(table_id).size() > table.capacity) {
    throw Error{Fault::limit, "quota exceeded: {} may have at most {}", table.name,
                base::count_of(table.capacity, "row")};
  }
  return ids;
}

/// Duplicates are rare, so the rows go straight in; if any clashes they come out again to be
/// sifted.
value::Column Transaction::insert_block(const Table& table, value::Columns rows,
                                        bool skip_duplicates, const Refuse& refuse) {
  const value::Column ids = next_ids(table, rows.front().size());
  Change change = InsertRows{Heading::of(table), {ids, std::move(rows)}};
  auto& [heading, block] = std::get<InsertRows>(change);
  Editor& editor = workspace_.editor();
  const RowId last_row = view().trees[table.id].last_row;
  update_indexes(true);
  editor.apply(change);
  if (any_clash(view(), editor.update_indexes(true), block)) {
    editor.take_back(heading, block, last_row);
    editor.update_indexes(true);
    block = block.pick(rows_that_fit(view(), table, block, skip_duplicates, refuse));
    dropped_ += ids.size() - block.size();
    if (block.empty()) return value::Column{};
    block.ids = next_ids(table, block.size());
    editor.apply(change);
    editor.update_indexes(true);
  }
  record(change);
  return std::move(block.ids);
}

void Transaction::update(ObjectId table_id, RowIds ids, const ColumnList& columns,
                         const value::Columns& values) {
  const Table& table = table_of(table_id);
  require(view(), Right::write, table, columns, delegate_);
  check_values(table, columns, values);
  for_each_piece(ids.size(), [&](std::size_t first, std::size_t count) {
    Block before = RowReader{*view().store, view().tree(table_id)}.read_whole(
        ids.subspan(first, count), table);
    Block changed{before.ids, slice(values, first, count)};
    apply(UpdateRows{Heading::of(table), std::move(before), columns, std::move(changed)});
  });
}

void Transaction::erase(ObjectId table_id, RowIds ids) {
  const Table& table = table_of(table_id);
  require(view(), Right::write, table, table.all_columns(), delegate_);
  remove_rows(table, ids);
}

std::uint64_t Transaction::erase_all(const View& before, ObjectId table_id) {
  const Table& table = before.catalog->table(table_id);
  require(view(), Right::write, table, table.all_columns(), delegate_);
  scan_rows(*before.store, before.tree(table_id), table, {},
            [&](const Block& rows) { remove_rows(table, rows.ids.words()); });
  return before.tree(table_id).size();
}

void Transaction::remove_rows(const Table& table, RowIds ids) {
  for_each_piece(ids.size(), [&](std::size_t first, std::size_t count) {
    Block rows = RowReader{*view().store, view().tree(table.id)}.read_whole(
        ids.subspan(first, count), table);
    apply(DeleteRows{Heading::of(table), std::move(rows)});
  });
}

TxnNumber Transaction::commit() {
  if (std::exchange(spoilt_, true))
    throw Error{Fault::refused, "an earlier failure has ended this transaction"};
  if (changes_ == 0 && !forks_) return {};
  const Head& head = workspace_.head();
  const TxnNumber txn = head.last.txn.next();
  Record record{.stamp = {txn, std::max(base::now(), head.last.time)},
                .previous = head.last.hash,
                .history = head.restored || forks_ ? History{base::new_unique_id(), txn}
                                                   : head.lineage.back(),
                .user = base::user_name(),
                .command = command_,
                .logged = logging_,
                .parts = log_.finish()};
  const std::string sealed = record.seal();
  workspace_.commit(record, sealed);
  return txn;
}

}  // namespace reliquary::table
