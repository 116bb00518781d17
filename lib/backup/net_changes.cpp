#include "backup/net_changes.h"

#include <algorithm>
#include <unordered_map>

#include "base/overloaded.h"
#include "value/key.h"

namespace reliquary::backup {
namespace {

using table::Block;
using table::TxnNumber;
using Table = NetChanges::Table;

std::string key_of(const Table& table, std::size_t key, const Block& rows, std::size_t row) {
  base::Bytes bytes;
  base::ByteWriter{bytes}.number(key);
  for (const std::size_t column : table.keys.value()[key]) {
    if (rows.columns[column].is_missing(row)) return {};
    value::append_key(bytes, rows.columns[column], row, table.fields[column].type.filler());
  }
  return std::string{view(bytes)};
}

class Gatherer {
 public:
  explicit Gatherer(NetChanges& net) : net_{net} {}

  void add_own(const table::Change& change) {
    base::match(
        change, [&](const table::InsertRows& it) { add(it.heading, {}, it.rows); },
        [&](const table::DeleteRows& it) { add(it.heading, it.rows, {}); },
        [&](const table::UpdateRows& it) { add(it.heading, it.before, it.after()); },
        [&](const auto& it) {
          if constexpr (requires { it.table; }) table_for(table::Heading::of(it.table));
          if constexpr (requires { it.heading; }) table_for(it.heading);
          net_.schema.emplace_back(it);
        });
  }

  /// Notes the keys that putting rows back would take again.
  void watch_keys(const table::Catalog& catalog) {
    for (const table::Table& now : catalog.tables) {
      const auto known = net_.tables.find(now.id);
      if (known == net_.tables.end()) continue;
      Table& table = known->second;
      table.now = now;
      auto& keys = table.keys.emplace();
      for (const table::Index& index : now.indexes) {
        if (index.unique != table::Index::Unique::nothing)
          keys.push_back(index.unique == table::Index::Unique::row ? now.all_columns()
                                                                   : index.columns);
      }
      for (auto& [id, row] : table.rows) {
        for (std::size_t key = 0; row.before && key < keys.size(); ++key)
          wanted_keys_[now.id][key_of(table, key, table.before, *row.before)] = id;
      }
      wanted_keys_[now.id].erase("");
    }
  }

  void add_later(TxnNumber txn, const table::Change& change) {
    base::match(
        change, [&](const table::InsertRows& it) { compare(txn, it.heading.table, {}, it.rows); },
        [&](const table::DeleteRows& it) { compare(txn, it.heading.table, it.rows, {}); },
        [&](const table::UpdateRows& it) { compare(txn, it.heading.table, it.before, it.after()); },
        [&](const table::DropTable& it) {
          if (net_.tables.contains(it.table.id)) net_.tables[it.table.id].destroyed_by = txn;
        },
        [&](const table::Alter<table::Table>& it) {
          if (!it.after || !net_.tables.contains(it.after->id)) return;
          net_.tables[it.after->id].name = it.after->name;
          net_.tables[it.after->id].fields = it.after->fields();
        },
        [](const auto&) {});
  }

  void finish() {
    for (const auto& [table, taken] : taken_keys_) {
      for (const auto& [key, txn] : taken) {
        TxnNumber& conflict = net_.tables[table].rows[wanted_keys_[table][key]].conflict;
        conflict = conflict ? std::min(conflict, txn) : txn;
      }
    }
  }

 private:
  Table& table_for(const table::Heading& heading) {
    if (!net_.tables.contains(heading.table))
      net_.tables[heading.table] = {heading.name(), heading.fields()};
    return net_.tables[heading.table];
  }

  void add(const table::Heading& heading, const Block& before, const Block& after) {
    Table& table = table_for(heading);
    const Block& either = before.empty() ? after : before;
    for (std::size_t at = 0; at < either.size(); ++at) {
      const auto [entry, is_new] = table.rows.try_emplace(either.ids.word(at));
      if (is_new && !before.empty()) entry->second.before = table.before.size() + at;
      entry->second.after = after.empty() ? std::nullopt : std::optional{table.after.size() + at};
    }
    table.before.append(before);
    table.after.append(after);
  }

  /// Whether a later change to a row touches what this transaction did to it.
  static bool collides(const Table& table, const NetChanges::Row& row, const Block& before,
                       const Block& after, std::size_t at) {
    if (!row.after || before.empty()) return false;
    if (!row.before || after.empty()) return true;
    return std::ranges::any_of(table.changed_columns(row), [&](std::size_t column) {
      return !before.columns[column].same(at, after.columns[column], at);
    });
  }

  void compare(TxnNumber txn, table::ObjectId id, const Block& before, const Block& after) {
    if (!net_.tables.contains(id)) return;
    Table& table = net_.tables[id];
    if (!table.changed_by) table.changed_by = txn;
    const Block& either = before.empty() ? after : before;
    for (std::size_t at = 0; at < either.size(); ++at) {
      const auto row = table.rows.find(either.ids.word(at));
      if (row == table.rows.end()) continue;
      row->second.is_changed_since = true;
      if (!row->second.conflict && collides(table, row->second, before, after, at))
        row->second.conflict = txn;
    }
    for (std::size_t key = 0; table.keys && key < table.keys->size(); ++key) {
      for (std::size_t at = 0; at < before.size(); ++at)
        taken_keys_[id].erase(key_of(table, key, before, at));
      for (std::size_t at = 0; at < after.size(); ++at) {
        const auto wanted = wanted_keys_[id].find(key_of(table, key, after, at));
        // A row that only keeps its own key takes it from no one.
        if (wanted != wanted_keys_[id].end() && wanted->second != after.ids.word(at))
          taken_keys_[id][wanted->first] = txn;
      }
    }
  }

  NetChanges& net_;
  std::map<table::ObjectId, std::unordered_map<std::string, value::Word>> wanted_keys_;
  std::map<table::ObjectId, std::unordered_map<std::string, TxnNumber>> taken_keys_;
};

}  // namespace

table::ColumnList NetChanges::Table::changed_columns(const Row& row) const {
  table::ColumnList changed;
  for (std::size_t column = 0; row.before && row.after && column < fields.size(); ++column) {
    if (!before.columns[column].same(*row.before, after.columns[column], *row.after))
      changed.push_back(column);
  }
  return changed;
}

NetChanges NetChanges::of(LogChain& chain, TxnNumber txn) {
  NetChanges net;
  Gatherer gatherer{net};
  chain.read(txn.previous(), LogChain::Gaps::refuse,
             [&](const table::Record& record, table::LogReader& log) {
               const bool is_own = record.stamp.txn == txn;
               if (is_own) net.record = record;
               log.read_parts([&](std::string_view part) {
                 table::for_each_change(part, [&](table::Change&& change) {
                   is_own ? gatherer.add_own(change) : gatherer.add_later(record.stamp.txn, change);
                 });
               });
               if (is_own && chain.catalog() != nullptr) gatherer.watch_keys(*chain.catalog());
               return net.record.stamp.txn == txn;
             });
  if (!net.record.stamp.txn) throw chain.lacks(txn);
  if (!net.record.logged)
    throw base::Error{base::Fault::refused, "transaction {} was made while logging was off", txn};
  gatherer.finish();
  return net;
}

}  // namespace reliquary::backup
