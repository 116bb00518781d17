#include "soda/tables.h"

#include <algorithm>

#include "table/sets.h"
#include "value/decimal.h"
#include "value/key.h"

namespace reliquary::soda {
namespace {

using table::Index;

constexpr const char* kRecordNote = "soda.record";

std::string label_of(const RecordType& record, const std::string& physical) {
  return fmt::format("i{} in {}", record.number, physical);
}

table::Column ranged(value::Type type, value::Bounds range) {
  const auto text = [&](Word word) {
    return value::Decimal::from_scaled(word, type.scale).to_fixed(0);
  };
  return {.type = type,
          .check = table::Check{fmt::format("{} to {}", text(range.least), text(range.greatest)),
                                {{value::word_key(range.least), value::word_key(range.greatest)}}}};
}

table::Column column_for(const Type& type) {
  using value::Tail;
  const int size = static_cast<int>(type.size);
  const bool is_long = type.kind == Kind::long_word;
  switch (type.kind) {
    case Kind::byte: return ranged(value::Type::integer(15), range_of(type.kind));
    case Kind::rpg: return ranged(value::Type::integer(15), {0, size});
    case Kind::real: return {.type = value::Type::real()};
    case Kind::text: return {.type = value::Type::text(size, Tail::kept)};
    case Kind::bits: return {.type = value::Type::bytes(3 * ((size + 1) / 2), Tail::filled)};
    default:
      if (size == 0) return {.type = value::Type::integer(is_long ? 47 : 23)};
      return ranged(value::Type::decimal(std::max(is_long ? 15 : 7, size), size),
                    range_of(type.kind));
  }
}

void describe(const Fields& fields, const std::string& prefix, table::Table& table) {
  for (const Field& field : fields) {
    for (std::size_t at = 0; field.is_stored() && at < field.type.count(); ++at) {
      table::Column& column = table.columns.emplace_back(column_for(field.type));
      column.name =
          prefix + field.name + (field.type.elements > 0 ? fmt::format("_{}", at + 1) : "");
      column.required = field.is_ident && (!table.has_dbkey || !prefix.empty());
    }
    const bool is_mref = field.type.kind == Kind::mref;
    describe(field.parts, is_mref ? field.name + '_' : prefix, table);
    if (is_mref && table.columns.size() == field.column + 1) table.columns.back().name = field.name;
  }
}

/// `mothers` are the positions of her tables among all, from 1.
void add_link(table::Table& table, const Field& mref, const std::vector<table::ObjectId>& mothers) {
  Index index;
  add_columns(mref, index.columns);
  index.link = {.owner = mothers.front(),
                .place = table.width(),
                .set = table::Membership{.number = static_cast<std::uint64_t>(mref.list),
                                         .retention = table::Membership::Retention::always,
                                         .by_key = index.columns.size(),
                                         .other_owners = {mothers.begin() + 1, mothers.end()}}};
  ++table.places;
  table.indexes.push_back(std::move(index));
}

}  // namespace

void add_columns(const Field& field, table::ColumnList& columns) {
  if (field.count_column) columns.push_back(*field.count_column);
  for (std::size_t at = 0; (field.is_stored() || field.same_as) && at < field.type.count(); ++at)
    columns.push_back(field.column + at);
  if (field.type.kind == Kind::rpg) return;
  for (const Field& part : field.parts) add_columns(part, columns);
}

table::Table table_for(const LogicalFile& file, const RecordType& record,
                       const std::string& physical) {
  table::Table table{
      .name = file.physical.size() > 1 ? record.name + "_in_" + physical : record.name,
      .indexes = {{.unique = Index::Unique::key, .primary = true}},
      .reuses_ids = file.kind == FileKind::list,
      .notes = {{kRecordNote, label_of(record, physical)}},
      .has_dbkey = file.kind != FileKind::master};
  table::ColumnList& key = table.indexes.front().columns;
  if (table.has_dbkey) {
    table.columns.push_back({"recno", column_for({}).type});
    key = {0};
  } else {
    for (const Field& field : ident_fields(record.fields)) add_columns(field, key);
  }
  describe(record.fields, "", table);
  return table;
}

void create_tables(table::Transaction& transaction, const Description& description) {
  std::vector<table::Table> tables;
  std::map<std::string, std::uint64_t> families;
  std::map<Word, std::vector<table::ObjectId>> mothers;
  // Whatever copies tables in the order that they were made then meets mothers first.
  for (const FileKind kind : {FileKind::master, FileKind::list, FileKind::sequential}) {
    for (const LogicalFile& file : description.files) {
      if (file.kind != kind) continue;
      for (const std::string& physical : file.physical) {
        for (const RecordType& record : file.records) {
          table::Table& table = tables.emplace_back(table_for(file, record, physical));
          table.family = families.try_emplace(physical, families.size() + 1).first->second;
          for (const Field& field : record.fields) {
            if (field.type.kind == Kind::dref) mothers[field.list].push_back({tables.size()});
            if (field.type.kind == Kind::mref) add_link(table, field, mothers.at(field.list));
          }
        }
      }
    }
  }
  // SODA has no protection of its own.
  table::Access access = table::Access::with_guest();
  for (const table::ObjectId id : transaction.create_network(std::move(tables)))
    access.open_to_all(id);
  transaction.set_access(std::move(access));
}

const table::Table& find_table(const table::Catalog& catalog, const RecordType& record,
                               const std::string& physical) {
  const std::string label = label_of(record, physical);
  for (const table::Table& table : catalog.tables) {
    const auto note = table.notes.find(kRecordNote);
    if (note != table.notes.end() && note->second == label) return table;
  }
  throw base::Error{base::Fault::damaged, "the table of {} is not in this view of the database",
                    record.name};
}

std::vector<table::ObjectId> family_of(const table::Catalog& catalog, const table::Table& table) {
  std::vector<table::ObjectId> ids;
  for (const table::Table& other : catalog.tables) {
    if (other.family == table.family) ids.push_back(other.id);
  }
  return ids;
}

const table::Index& chain_of(const table::Table& table, Word list) {
  const table::Index* index = table::index_of_set(table, static_cast<std::uint64_t>(list));
  if (index == nullptr) base::ByteReader::malformed();
  return *index;
}

}  // namespace reliquary::soda
