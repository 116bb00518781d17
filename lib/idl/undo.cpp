#include "idl/undo.h"

#include <algorithm>
#include <numeric>
#include <ranges>
#include <set>
#include <unordered_set>

#include "base/names.h"
#include "base/overloaded.h"
#include "idl/spelling.h"
#include "table/spelling.h"
#include "value/key.h"

namespace reliquary::idl {
namespace {

using backup::NetChanges;
using Table = NetChanges::Table;

constexpr std::size_t kWriteBytes = std::size_t{64} << 10U;

std::string tuple_id_name(const Table& table) {
  std::string name = "tid";
  while (base::find_name(base::names_of(table.fields), name)) name.insert(name.begin(), '_');
  return name;
}

std::string key_of(const Table& table, const table::Block& rows, std::size_t row,
                   std::size_t column) {
  base::Bytes key;
  base::ByteWriter{key}.number(column);
  value::append_key(key, rows.columns[column], row, table.fields[column].type.filler());
  return std::string{view(key)};
}

/// The updated tuples whose old key may be another's new one. Put back one at a time they could
/// clash, so they are deleted and appended instead.
std::set<value::Word> tuples_to_move(const Table& table) {
  std::set<std::size_t> key_columns;
  for (const table::ColumnList& key : table.keys.value_or(std::vector<table::ColumnList>{}))
    key_columns.insert(key.begin(), key.end());
  const auto may_be_key = [&](std::size_t column) {
    return !table.keys || key_columns.contains(column);
  };
  std::unordered_set<std::string> taken;
  for (const auto& [id, row] : table.rows) {
    for (std::size_t column = 0; row.before && row.after && column < table.fields.size();
         ++column) {
      if (may_be_key(column)) taken.insert(key_of(table, table.after, *row.after, column));
    }
  }
  std::set<value::Word> moved;
  for (const auto& [id, row] : table.rows) {
    // Moving a tuple would also undo what later transactions did to its other attributes.
    if (row.is_changed_since) continue;
    for (const std::size_t column : table.changed_columns(row)) {
      if (may_be_key(column) &&
          taken.contains(key_of(table, table.before, row.before.value(), column)))
        moved.insert(id);
    }
  }
  return moved;
}

/// Whether a record has to get back any bytes that a value would not spell.
bool loses_bytes(const Table& table, const NetChanges::Row& row, bool is_moved) {
  if (!row.before || !table.now || table.now->forms.empty()) return false;
  const std::size_t records = table.now->record_column();
  const std::string_view before = table.before.columns[records].string(*row.before);
  return std::ranges::any_of(table.now->forms, [&](const value::Form& form) {
    const bool stays = row.after && !is_moved &&
                       form.in(table.after.columns[records].string(*row.after)) == form.in(before);
    return !stays && !form.is_usual(form.in(before));
  });
}

bool loses_place(const Table& table, const NetChanges::Row& row, bool is_moved) {
  if (!row.before || !table.now || !table.now->has_dbkey) return false;
  for (std::size_t at = table.now->columns.size(); at < table.now->width(); ++at) {
    const value::Column& before = table.before.columns[at];
    const bool stays =
        row.after && !is_moved && before.same(*row.before, table.after.columns[at], *row.after);
    if (!stays && !before.is_missing(*row.before)) return true;
  }
  return false;
}

std::string index_name(const table::Heading& heading, const table::Index& index) {
  const std::vector<value::Field> fields = heading.fields();
  std::vector<std::string> names;
  for (const std::size_t column : index.columns) names.push_back(spell_name(fields[column].name));
  const auto kind = index.notes.find("idm.index");
  return fmt::format("{} index on {} ({})",
                     kind != index.notes.end() ? kind->second : "nonclustered",
                     spell_name(heading.name()), fmt::join(names, ", "));
}

class UndoWriter {
 public:
  UndoWriter(const NetChanges& changes, base::OutputFile& out) : changes_{changes}, out_{out} {}

  std::uint64_t write() {
    const table::Record& record = changes_.record;
    line(spell_comment(fmt::format("Reverses {}, made by {} with {}.",
                                   backup::describe(record.stamp), record.user, record.command)));
    for (const table::Change& change : changes_.schema) {
      if (const auto* created = std::get_if<table::CreateTable>(&change))
        settled_.insert(created->table.id);
    }
    // A transaction cannot hold changes to the schema, so those come before it and after.
    for (const table::Change& change : changes_.schema | std::views::reverse)
      undo_before_tuples(change);
    const auto has_tuples = [&](const auto& entry) {
      const Table& it = entry.second;
      return !settled_.contains(entry.first) && !it.rows.empty() &&
             !(it.now && it.now->is_automatic);
    };
    if (std::ranges::any_of(changes_.tables, has_tuples)) {
      line("begin transaction;");
      // Owners, which were made first, must outlast their members.
      auto changed = changes_.tables | std::views::filter(has_tuples);
      for (const auto& [id, table] : changed | std::views::reverse) {
        if (has_owners(table)) delete_tuples(table);
      }
      for (const auto& [id, table] : changed) {
        if (!has_owners(table)) delete_tuples(table);
        restore_tuples(table);
      }
      line("end transaction;");
    }
    restore_indexes();
    out_.write(text_);
    return left_undone_;
  }

 private:
  void line(const std::string& statement) {
    text_ += statement + '\n';
    if (text_.size() < kWriteBytes) return;
    out_.write(text_);
    text_.clear();
  }

  void leave(const std::string& why) {
    line(spell_comment(why));
    ++left_undone_;
  }

  void conflict(table::TxnNumber later, const std::string& what) {
    leave(fmt::format("Conflict: transaction {} has since {}; left as it is.", later, what));
  }

  void recreate(const table::Table& table) {
    std::vector<std::string> attributes;
    for (const table::Column& column : table.columns) {
      const auto format = spell_format(column.type);
      if (!format) {
        settled_.insert(table.id);
        return leave(fmt::format("IDL cannot create {} again: it has no format for {}.", table.name,
                                 column.type.name()));
      }
      attributes.push_back(fmt::format("{} = {}", spell_name(column.name), *format));
    }
    line(fmt::format("create {} ({});", spell_name(table.name), fmt::join(attributes, ", ")));
  }

  void rename(const table::Table& now, const std::string& name) {
    value::Column text{value::Layout::strings};
    text.push(name);
    line(
        fmt::format("range of renamed is relation:system; replace renamed (name = {}) where "
                    "renamed.relid = {};",
                    spell_value(text, 0, value::Type::text()), now.id));
  }

  void undo_before_tuples(const table::Change& change) {
    base::match(
        change,
        [&](const table::CreateTable& it) {
          const Table& table = changes_.tables.at(it.table.id);
          if (table.destroyed_by) return conflict(table.destroyed_by, "destroyed " + table.name);
          if (table.changed_by) return conflict(table.changed_by, "changed " + table.name);
          line(fmt::format("destroy {};", spell_name(table.name)));
        },
        [&](const table::DropTable& it) { recreate(it.table); },
        [&](const table::CreateIndex& it) {
          if (is_live(it.heading.table))
            line(fmt::format("destroy {};", index_name(it.heading, it.index)));
        },
        [&](const table::SetNote& it) {
          leave(fmt::format("IDL cannot set the note {}.", it.key));
        },
        [&](const table::Alter<table::Table>& it) {
          if (it.after.value().name == it.before.value().name)
            return leave(fmt::format("IDL cannot rename the attributes of {}.", it.after->name));
          rename(*it.after, it.before->name);
        },
        [&](const table::Alter<table::Definition>& it) {
          if (it.before && it.after) return rename(it.after->heading, it.before->heading.name);
          if (it.after) return line(fmt::format("destroy {};", spell_name(it.after->heading.name)));
          leave(fmt::format("{} has to be defined again from its source.",
                            it.before.value().heading.name));
        },
        [&](const table::Alter<table::Access>&) {
          leave("Users and protection are left as they are.");
        },
        [](const auto&) {});
  }

  bool is_live(table::ObjectId table) const {
    return !settled_.contains(table) && !changes_.tables.at(table).destroyed_by;
  }

  void restore_indexes() {
    // In their first order, since a clustered index destroys those before it.
    for (const table::Change& change : changes_.schema) {
      const auto* it = std::get_if<table::DropIndex>(&change);
      if (it == nullptr || !is_live(it->heading.table)) continue;
      const bool is_unique = it->index.unique == table::Index::Unique::key;
      line(fmt::format("create {}{}{};", is_unique ? "unique " : "",
                       index_name(it->heading, it->index),
                       is_unique && it->index.drops_duplicates ? " with delete_dups" : ""));
    }
  }

  static std::string targets(const Table& table, const table::ColumnList& columns,
                             std::size_t row) {
    std::vector<std::string> parts;
    for (const std::size_t column : columns) {
      const auto& [name, type] = table.fields[column];
      parts.push_back(fmt::format("{} = {}", spell_name(name),
                                  spell_value(table.before.columns[column], row, type)));
    }
    return fmt::format("({})", fmt::join(parts, ", "));
  }

  static bool has_owners(const Table& table) { return table.now && table.now->has_owners(); }

  void delete_tuples(const Table& table) {
    if (table.destroyed_by) return conflict(table.destroyed_by, "destroyed " + table.name);
    const std::string name = spell_name(table.name);
    const std::string tid = tuple_id_name(table);
    const std::set<value::Word> moved = tuples_to_move(table);
    for (const auto& [id, row] : table.rows) {
      if (row.conflict) {
        conflict(row.conflict,
                 fmt::format("changed tuple {} of {}, or taken its key", id, table.name));
      } else if (row.after && (!row.before || moved.contains(id))) {
        line(fmt::format("delete {0} where {0}.{1} = {2};", name, tid, id));
      }
    }
  }

  void restore_tuples(const Table& table) {
    if (table.destroyed_by) return;
    const std::string name = spell_name(table.name);
    const std::string tid = tuple_id_name(table);
    const std::set<value::Word> moved = tuples_to_move(table);
    for (const auto& [id, row] : table.rows) {
      if (loses_bytes(table, row, moved.contains(id)))
        leave(fmt::format("Tuple {} of {} gets its values back, but not its unusual bytes.", id,
                          table.name));
      if (loses_place(table, row, moved.contains(id)))
        leave(fmt::format("Tuple {} of {} gets its owners back, but not its place in their sets.",
                          id, table.name));
      const table::ColumnList changed = table.changed_columns(row);
      if (row.conflict || changed.empty() || moved.contains(id)) continue;
      line(fmt::format("replace {0} {1} where {0}.{2} = {3};", name,
                       targets(table, changed, row.before.value()), tid, id));
    }
    table::ColumnList all(table.fields.size());
    std::iota(all.begin(), all.end(), 0);
    for (const auto& [id, row] : table.rows) {
      if (row.conflict || !row.before || (row.after && !moved.contains(id))) continue;
      line(fmt::format("append to {} {};", name, targets(table, all, *row.before)));
    }
  }

  const NetChanges& changes_;
  base::OutputFile& out_;
  std::string text_;
  std::set<table::ObjectId>
      settled_;  ///< Tables whose tuples and indexes need, or can have, nothing done.
  std::uint64_t left_undone_ = 0;
};

}  // namespace

std::uint64_t write_undo(const NetChanges& changes, base::OutputFile& out) {
  return UndoWriter{changes, out}.write();
}

}  // namespace reliquary::idl
