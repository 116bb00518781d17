#include "prime/unloading.h"

#include <algorithm>

#include "backup/scratch.h"
#include "prime/tables.h"
#include "table/rows.h"

namespace reliquary::prime {
namespace {

using base::Error;
using base::Fault;
using Kind = Construct::Kind;
using Use = table::Table::Use;

/// The keys of a record type's occurrences in an area, ascending.
std::vector<value::Word> keys_within(const table::View& view, const Schema& schema,
                                     std::size_t record, std::size_t area) {
  const Record& it = schema.records[record];
  std::vector<value::Word> keys;
  if (std::ranges::count(it.areas, area) == 0) return keys;
  const table::Table& table = *find_tables(schema, *view.catalog).at(record).parts.front();
  const std::size_t column = it.area_item ? it.items[*it.area_item].column : 0;
  table::scan_rows(
      *view.store, view.tree(table.id), table, {column}, [&](const table::Block& rows) {
        for (std::size_t row = 0; row < rows.size(); ++row) {
          if (column == 0 || rows.columns[column].string(row) == schema.areas[area].name)
            keys.push_back(rows.ids.word(row));
        }
      });
  return keys;
}

/// Calls `visit` with the rows of each table that hold the area's records, and counts those.
std::uint64_t scan_area(const table::View& view, const Schema& schema, std::size_t area,
                        const std::function<void(table::ObjectId, const table::Block&)>& visit) {
  const std::vector<Tables> tables = find_tables(schema, *view.catalog);
  std::uint64_t count = 0;
  for (std::size_t record = 0; record < tables.size(); ++record) {
    const std::vector<value::Word> keys = keys_within(view, schema, record, area);
    count += keys.size();
    for (const table::Table* table :
         keys.empty() ? std::vector<const table::Table*>{} : tables[record].parts) {
      table::scan_rows(*view.store, view.tree(table->id), *table, table->all_stored(),
                       [&](const table::Block& rows) {
                         value::Selection chosen;
                         for (std::uint32_t row = 0; row < rows.size(); ++row) {
                           if (std::ranges::binary_search(keys, rows.columns.front().word(row)))
                             chosen.push_back(row);
                         }
                         if (!chosen.empty())
                           visit(table->id, {value::pick({rows.ids}, chosen).front(),
                                             value::pick(rows.columns, chosen)});
                       });
    }
  }
  return count;
}

Use use_of(const Schema& schema, const State& state, std::size_t record) {
  const Record& it = schema.records[record];
  const auto is_out = [&](Kind kind, std::size_t at) {
    return state.unloaded.contains(Construct{kind, at}.name(schema));
  };
  if (std::ranges::any_of(it.areas, [&](std::size_t area) { return is_out(Kind::area, area); }))
    return Use::none;
  const bool lacks_set = std::ranges::any_of(
      it.tenancies, [&](const Tenancy& each) { return is_out(Kind::set, each.set); });
  return lacks_set || is_out(Kind::calc, record) ? Use::reading : Use::all;
}

void settle_uses(table::Transaction& transaction, const Schema& schema, const State& state) {
  const auto catalog = transaction.view().catalog;
  for (std::size_t record = 0; const Tables& tables : find_tables(schema, *catalog)) {
    for (const table::Table* table : tables.parts)
      transaction.set_use(table->id, use_of(schema, state, record));
    ++record;
  }
}

std::uint64_t copy_area(const base::Path& archive, const Schema& schema, std::size_t area,
                        table::Transaction& transaction, const table::Options& options) {
  const backup::Scratch scratch;
  const table::Database copy = scratch.restore(archive, options);
  transaction.take_as(table::Transaction::Vetted::checked);
  return scan_area(copy.snapshot().view(), schema, area,
                   [&](table::ObjectId table, const table::Block& rows) {
                     transaction.insert(table, rows.columns);
                   });
}

}  // namespace

std::string Construct::name(const Schema& schema) const {
  if (kind == Kind::calc) return "CALC OF RECORD " + schema.records[at].name;
  return kind == Kind::area ? "AREA " + schema.areas[at].name : "SET " + schema.sets[at].name;
}

std::uint64_t unload(const table::Database& database, const Schema& schema,
                     const Construct& construct, Tape& tape) {
  const std::string name = construct.name(schema);
  std::uint64_t count = 0;
  change_state(database, [&](State& state, table::Transaction& transaction) {
    const Kept mark{Origin::now(std::filesystem::absolute(tape.path())),
                    base::to_hex(base::new_unique_id())};
    if (!state.unloaded.try_emplace(name, mark).second)
      throw Error{Fault::refused, "{} is unloaded already", name};
    // We have the turn to write, so this is just what the transaction started from.
    const table::Snapshot snapshot = database.snapshot();
    tape.write(database, snapshot, {schema.name, name, mark.text});
    transaction.take_as(table::Transaction::Vetted::checked);
    if (construct.kind == Kind::area)
      count = scan_area(snapshot.view(), schema, construct.at,
                        [&](table::ObjectId table, const table::Block& rows) {
                          transaction.erase(table, rows.ids.words());
                        });
    settle_uses(transaction, schema, state);
  });
  return count;
}

std::uint64_t load(const table::Database& database, const Schema& schema,
                   const Construct& construct, Tape* tape) {
  const std::string name = construct.name(schema);
  std::uint64_t count = 0;
  change_state(database, [&](State& state, table::Transaction& transaction) {
    const auto mark = state.unloaded.extract(name);
    if (!mark) throw Error{Fault::refused, "{} is not unloaded", name};
    Tape recorded{mark.mapped().origin.file};
    Tape& used = tape != nullptr ? *tape : recorded;
    if (used.seek(mark.mapped().text)) {
      if (construct.kind == Kind::area)
        count = copy_area(used.path(), schema, construct.at, transaction, database.options());
      used.advance();
    } else if (construct.kind == Kind::area) {
      throw Error{Fault::not_found, "{} is not on this tape", name}.advise(
          fmt::format("it was unloaded to {}", mark.mapped().origin.file));
    } else {
      database.options().warn(
          fmt::format("{} is not on this tape, but its records have all that it needs", name));
    }
    settle_uses(transaction, schema, state);
  });
  return count;
}

std::uint64_t count_within(const table::View& view, const Schema& schema, std::size_t record,
                           std::size_t area) {
  if (schema.records[record].areas != Positions{area})
    return keys_within(view, schema, record, area).size();
  return view.tree(find_tables(schema, *view.catalog).at(record).parts.front()->id).size();
}

}  // namespace reliquary::prime
