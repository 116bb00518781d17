#include <algorithm>

#include "base/error.h"
#include "table/links.h"
#include "table/rights.h"
#include "table/transaction.h"

// The part of Transaction that changes the catalog.

namespace reliquary::table {
namespace {

using base::Error;
using base::Fault;

void check_name_is_free(const Catalog& catalog, const Table& object) {
  for (const Table* other : catalog.objects()) {
    if (other->id != object.id && other->name == object.name && other->owner == object.owner)
      throw Error{Fault::exists, "{} already exists", object.name};
  }
}

}  // namespace

void Transaction::prepare_new(Table& object) const {
  object.id = view().catalog->last_id.next();
  object.owner = view().user;
  check_name_is_free(*view().catalog, object);
}

void Transaction::prepare_to_drop(const Table& object) {
  require_owner(view(), object, "destroy");
  for (const Definition& other : view().catalog->definitions) {
    if (std::ranges::count(other.uses, object.id) == 0) continue;
    throw Error{Fault::refused, "{} has dependencies: first destroy {}", object.name,
                name_for_user(view(), other.heading)};
  }
  Access access = view().catalog->access;
  if (std::erase_if(access.rules,
                    [&](const Access::Rule& rule) { return rule.object == object.id; }) > 0) {
    apply(Alter<Access>{view().catalog->access, std::move(access)});
  }
}

Table Transaction::create_table(Table table) {
  require(view(), Right::create);
  check_definition(table);
  prepare_new(table);
  std::vector<Index> indexes = std::exchange(table.indexes, {});
  apply(CreateTable{table});
  for (Index& index : indexes) add_index(table.id, std::move(index));
  return table_of(table.id);
}

void Transaction::drop_table(ObjectId id) {
  Table table = table_of(id);
  if (table.is_in_network())
    throw Error{Fault::refused, "{} is part of a network{}", table.name,
                table.family == 0 ? "; DELETE FILES in dbacp destroys it all"
                                  : ", and lasts as long as its database"};
  prepare_to_drop(table);
  claim(id, store::kAllOperations);
  for (const LinkFrom& link : links_from(*whole().catalog, id))
    throw Error{Fault::refused, "{} has dependencies: first destroy {}", table.name,
                link.members->name};
  left_keys_.erase(id);
  if (table.places > 0) erase_all(next_step(), id);
  fell_table(std::move(table));
}

std::vector<ObjectId> Transaction::create_network(std::vector<Table> tables) {
  std::vector<ObjectId> ids;
  for (Table table : tables) {
    table.indexes.clear();
    ids.push_back(create_table(std::move(table)).id);
  }
  for (std::size_t at = 0; at < tables.size(); ++at) {
    for (Index& index : tables[at].indexes) {
      if (index.link && index.link->owner) {
        index.link->owner = ids.at(index.link->owner.value - 1);
        for (ObjectId& other : index.link->set.value().other_owners)
          other = ids.at(other.value - 1);
      }
      add_index(ids[at], std::move(index));
    }
  }
  return ids;
}

void Transaction::drop_network() {
  const std::shared_ptr<const Catalog> catalog = whole().catalog;
  for (const Table& table : catalog->tables) {
    if (!table.is_in_network()) continue;
    prepare_to_drop(table);
    claim(table.id, store::kAllOperations);
    fell_table(table);
  }
}

void Transaction::set_use(ObjectId id, Table::Use use) {
  Table after = table_of(id);
  require_owner(view(), after, "unload");
  if (std::exchange(after.use, use) != use) apply(Alter<Table>{table_of(id), std::move(after)});
}

void Transaction::fell_table(Table table) {
  const ObjectId id = table.id;
  const Heading heading = Heading::of(table);
  for (const Index& index : std::exchange(table.indexes, {})) apply(DropIndex{heading, index});
  std::erase_if(suspects_, [&](const Suspects& suspects) { return suspects.table == id; });
  // The rows are logged as deleted, to be found again; but here their tree is simply felled.
  scan_rows(*view().store, view().tree(id), table, table.all_stored(), [&](const Block& rows) {
    for (std::size_t first = 0; first < rows.size(); first += kMaxBlockRows) {
      record(DeleteRows{heading, rows.slice(first, std::min(kMaxBlockRows, rows.size() - first))});
    }
  });
  apply(DropTable{table});
}

void Transaction::create_index(ObjectId table, Index index) {
  require(view(), Right::create_index);
  require_owner(view(), table_of(table), "index");
  // Rows whose values are alike may differ in their records, and programs know of no such rule.
  if ((!table_of(table).forms.empty() || table_of(table).is_in_network()) &&
      index.unique != Index::Unique::nothing)
    throw Error{Fault::refused,
                "{} is a {}, and can only be given an index that is nonclustered and not unique",
                table_of(table).name, table_of(table).forms.empty() ? "record type" : "data set"};
  add_index(table, std::move(index));
}

void Transaction::add_index(ObjectId table, Index index) {
  ColumnList columns = index.columns;
  std::ranges::sort(columns);
  if (const auto twice = std::ranges::adjacent_find(columns); twice != columns.end()) {
    throw Error{Fault::bad_value, "{} is in the index twice",
                table_of(table).columns.at(*twice).name};
  }
  index.id = view().catalog->last_id.next();
  apply(CreateIndex{Heading::of(table_of(table)), std::move(index)});
  settle_suspects();
}

void Transaction::drop_index(ObjectId table_id, ObjectId index_id) {
  const Table& table = table_of(table_id);
  require_owner(view(), table, "destroy an index of");
  const Index& index = table.index(index_id);
  if (index.link)
    throw Error{Fault::refused, "{} links {} to its owners, and lasts as long as it",
                table.list(index.columns), table.name};
  if (index.primary || index.is_needed)
    throw Error{Fault::refused, "{} is the key of {}, and lasts as long as it",
                table.list(index.columns), table.name};
  std::erase_if(suspects_, [&](const Suspects& suspects) { return suspects.index == index_id; });
  apply(DropIndex{Heading::of(table), index});
}

void Transaction::rebuild_index(ObjectId table_id, ObjectId index_id) {
  require_owner(view(), table_of(table_id), "index");
  Index index = table_of(table_id).index(index_id);
  apply(DropIndex{Heading::of(table_of(table_id)), index});
  add_index(table_id, std::move(index));
}

void Transaction::set_capacity(ObjectId id, std::uint64_t capacity) {
  Table after = table_of(id);
  require_owner(view(), after, "change the capacity of");
  after.capacity = capacity;
  apply(Alter<Table>{table_of(id), std::move(after)});
}

void Transaction::define(Definition definition) {
  if (definition.heading.columns.empty()) {
    check_name(definition.heading.name, "definition");
  } else {
    require(view(), Right::create);
    check_definition(definition.heading);
  }
  prepare_new(definition.heading);
  apply(Alter<Definition>{{}, std::move(definition)});
}

void Transaction::undefine(ObjectId id) {
  const Definition definition = *view().catalog->definition(id);
  prepare_to_drop(definition.heading);
  apply(Alter<Definition>{definition, {}});
}

void Transaction::rename(ObjectId id, const std::string& name) {
  const Definition* definition = view().catalog->definition(id);
  Table renamed = definition != nullptr ? definition->heading : table_of(id);
  require_owner(view(), renamed, "rename");
  check_name(renamed.name = name, "table");
  check_name_is_free(*view().catalog, renamed);
  if (definition == nullptr) return apply(Alter<Table>{table_of(id), std::move(renamed)});
  apply(Alter<Definition>{*definition,
                          Definition{std::move(renamed), definition->body, definition->uses}});
}

void Transaction::relabel(ObjectId id, std::vector<Column> columns) {
  Table after = table_of(id);
  require_owner(view(), after, "rename the columns of");
  after.columns = std::move(columns);
  check_definition(after);
  apply(Alter<Table>{table_of(id), std::move(after)});
}

void Transaction::set_note(const std::string& key, std::string text) {
  const Notes& notes = view().catalog->notes;
  const auto old = notes.find(key);
  const std::string before = old == notes.end() ? "" : old->second;
  if (text != before) apply(SetNote{key, before, std::move(text)});
}

void Transaction::set_access(Access access) {
  const Access& before = view().catalog->access;
  if (access != before) apply(Alter<Access>{before, std::move(access)});
}

void Transaction::copy_schema(const Catalog& catalog) {
  // Trees must be planted in the order of their ids.
  std::map<ObjectId, Change> changes;
  for (Table table : catalog.tables) {
    for (const Index& index : std::exchange(table.indexes, {}))
      changes.emplace(index.id, CreateIndex{Heading::of(table), index});
    changes.emplace(table.id, CreateTable{table});
  }
  for (const Definition& definition : catalog.definitions)
    changes.emplace(definition.heading.id, Alter<Definition>{{}, definition});
  for (const auto& [id, change] : changes) apply(change);
  for (const auto& [key, text] : catalog.notes) set_note(key, text);
  set_access(catalog.access);
}

}  // namespace reliquary::table
