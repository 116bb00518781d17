#pragma once

#include <cstddef>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "base/bytes.h"
#include "table/access.h"
#include "table/ids.h"
#include "value/column.h"
#include "value/form.h"

namespace reliquary::table {

inline constexpr std::size_t kMaxColumns = 2000;
inline constexpr std::size_t kMaxNameBytes = 255;

/// What a front end says about a thing in its own terms, under keys such as "mrds.domain". The
/// table layer keeps and logs notes, and never reads them.
using Notes = std::map<std::string, std::string, std::less<>>;

/// Positions of columns in a table.
using ColumnList = std::vector<std::size_t>;

/// The outside procedures that a column's values pass through: see procedures.h. Each is a path,
/// or empty. While one that a write needs is absent, that write is refused.
struct Procedures {
  std::string check;
  std::string encode;
  std::string decode;
  std::optional<value::Type> outer;  ///< What is encoded, if it is not of the column's own type.
};

/// The values that a column may have, besides a missing one.
struct Check {
  std::string text;                                         ///< As messages show it.
  std::vector<std::pair<std::string, std::string>> ranges;  ///< The keys of the least and greatest.
  bool excludes = false;  ///< Whether those are the values that it may not have.
};

struct Column {
  std::string name;
  value::Type type;
  bool required = false;  ///< Whether a missing value is refused.
  Procedures procedures;
  Notes notes;
  std::optional<Check> check;  ///< Only in a table that is in a network.

  bool admits(const value::Column& values, std::size_t row) const;
  const value::Type& outer_type() const { return procedures.outer ? *procedures.outer : type; }
};

/// What makes a link part of a set: see sets.h.
struct Membership {
  enum class Retention : std::uint8_t {
    optional,
    once_joined,
    always,
    part,  ///< Always, and it is deleted with its owner.
  };
  struct Key {
    std::size_t column = 0;
    bool descends = false;
  };

  std::uint64_t number = 0;  ///< The same in all the indexes of one set.
  Retention retention = Retention::optional;
  std::uint64_t rank = 0;  ///< Members are in the order of this, of `keys`, and of their places.
  std::vector<Key> keys;
  bool goes_first = false;  ///< Whether a new member goes before those like it.
  bool is_distinct =
      false;  ///< Whether an owner's members must differ: see SetFinder::distinction.
  /// If it is not 0, members name their owner by its primary key, which has this many columns.
  std::size_t by_key = 0;
  std::vector<ObjectId> other_owners;  ///< Tables of the owner's family, whose rows can own too.
};

/// What makes an index the chains of a link. Each row of its table is a member of the chain of one
/// owner: the row whose primary key is the same as the index's column. See links.h.
struct Link {
  ObjectId owner;
  std::size_t place = 0;  ///< The hidden column that has each member's place in its chain.
  /// Members are in the order that they came; but first, by their records from this column on.
  std::optional<std::size_t> sorted_from;
  /// With this, `owner` is none if the set is singular, and `place` is 0 if it needs none.
  std::optional<Membership> set;

  std::vector<ObjectId> owners() const;
};

struct Index {
  /// What may not be in the table twice.
  enum class Unique : std::uint8_t {
    nothing,
    key,  ///< Keys that have a missing value never clash.
    row,
  };

  ObjectId id;
  ColumnList columns;
  Unique unique = Unique::nothing;
  bool drops_duplicates = false;  ///< Whether a clashing row is left out, rather than refused.
  bool primary = false;           ///< Whether it is the table's key, which lasts as long as it.
  Notes notes;
  std::optional<Link> link;
  bool is_needed = false;  ///< Whether a front end's programs find rows by it.

  const Membership* set() const { return link && link->set ? &*link->set : nullptr; }
  /// In a link: those that name the owner.
  ColumnList owner_columns() const {
    return {columns.begin(), columns.begin() + static_cast<std::ptrdiff_t>(owner_width())};
  }
  std::size_t owner_width() const {
    return set() != nullptr && set()->by_key > 0 ? set()->by_key : 1;
  }
  /// Whether it has a set's members a second time, by more columns than their owner.
  bool is_search() const { return set() != nullptr && !primary && columns.size() > owner_width(); }
  bool refuses_duplicates() const {
    return unique != Unique::nothing || (set() != nullptr && set()->is_distinct);
  }
};

struct Table {
  /// What may be done with it, while it or one of its links is unloaded.
  enum class Use : std::uint8_t { none, reading, all };

  ObjectId id;
  std::string name;
  std::vector<Column> columns;
  std::vector<Index> indexes;
  bool reuses_ids = false;  ///< Whether a new row takes the lowest id that is free.
  Notes notes;
  UserId owner = kAdministrator;
  std::uint64_t capacity = 0;  ///< The most rows that it may have, or 0 for any number.
  ColumnList stored;  ///< Only in a subschema: the position in its rows of each of `columns`.

  /// If it has any, they are one for each column, and it keeps records: see spelling.h.
  std::vector<value::Form> forms;
  std::size_t places = 0;     ///< One for each link that needs one.
  bool is_automatic = false;  ///< Whether its rows are there just while they have members.

  /// Whether its first column has each row's id, which no row of another such table shares.
  bool has_dbkey = false;
  /// If it is not 0, no two rows of the tables that have this number share a primary key. Their
  /// database keys are their own, and fit 24 bits: each new one follows the last that is in use, or
  /// with `reuses_ids` is the lowest that is free. Other database keys are never given twice.
  std::uint64_t family = 0;
  Use use = Use::all;

  /// Whether it has database keys or a family, or is part of a table that has.
  bool is_in_network() const {
    return has_dbkey || family != 0 || (!indexes.empty() && indexes.front().set() != nullptr);
  }
  bool has_owners() const;

  // After its columns, a row has hidden ones: its record, and then its places.
  std::size_t record_column() const { return forms.size(); }
  std::size_t record_size() const { return forms.back().offset + forms.back().size; }
  std::size_t width() const { return (forms.empty() ? columns.size() : forms.size() + 1) + places; }
  ColumnList all_stored() const;
  value::Layout layout_at(std::size_t column) const {
    return column < columns.size() ? columns[column].type.layout() : value::Layout::strings;
  }
  /// Whether an index's keys are equal only if they are spelt alike. Text is then in the order of
  /// its bytes, which is of no use to queries.
  bool is_by_bytes(const Index& index) const {
    return !forms.empty() && (index.primary || index.link);
  }
  bool can_search(const Index& index) const {
    return !is_by_bytes(index) || !forms[index.columns.front()].is_string();
  }

  /// Any position that is not a column's stays as it is.
  std::size_t stored_at(std::size_t column) const {
    return column < stored.size() ? stored[column] : column;
  }

  /// The position of a column, named as base::find_name allows. Throws `not_found`.
  std::size_t column(std::string_view wanted) const;
  const Index& index(ObjectId wanted) const;
  ColumnList all_columns() const;
  std::vector<value::Field> fields() const;
  /// The names of some columns, as "(a, b)".
  std::string list(const ColumnList& chosen) const;
};

/// A view or a procedure of some front end's, which alone can read its body. It is named, owned and
/// protected as a table is, and what it uses cannot be destroyed before it.
struct Definition {
  Table heading;  ///< With no columns, it is a procedure.
  std::string body;
  std::vector<ObjectId> uses;
};

/// The schema of a database.
struct Catalog {
  std::vector<Table> tables;
  Notes notes;
  ObjectId last_id;
  std::vector<Definition> definitions;
  Access access;

  /// What a subschema's catalog was made from. Its parts are in the order of `tables`.
  struct Source {
    std::shared_ptr<const Catalog> catalog;
    UserId user;
    Subschema subschema;
  };
  std::optional<Source> source;

  /// The database's own catalog, which may be this one.
  const Catalog& whole() const { return source ? *source->catalog : *this; }
  /// The part of the subschema that a table is, if what that allows counts.
  const Subschema::Part* restrictions(ObjectId id) const;

  /// The tables, and the headings of the definitions.
  std::vector<const Table*> objects() const;
  /// Null if there is none.
  const Definition* definition(ObjectId id) const;
  /// These throw `not_found`. To find a table as a user names it, see rights.h.
  const Table& table(ObjectId id) const;
  Table& table(ObjectId id);
};

/// A note whose key starts with this is never shown.
inline constexpr std::string_view kSecretNote = "secret.";

/// Throws `refused` unless that much may be done.
void require_use(const Table& table, Table::Use use);
void check_name(std::string_view name, std::string_view of);
/// Throws unless `table` has usable names, none twice, and a number of columns within the limits.
void check_definition(const Table& table);

void encode(base::ByteWriter& out, const Notes& notes);
void encode(base::ByteWriter& out, const ColumnList& columns);
void encode(base::ByteWriter& out, const Index& index);
void encode(base::ByteWriter& out, const Table& table);
void encode(base::ByteWriter& out, const Definition& definition);
void encode(base::ByteWriter& out, const Catalog& catalog);
Notes decode_notes(base::ByteReader& in);
/// These two throw `damaged` for a position that a table of `width` columns lacks.
ColumnList decode_column_list(base::ByteReader& in, std::size_t width);
Index decode_index(base::ByteReader& in, std::size_t width);
Definition decode_definition(base::ByteReader& in);
Table decode_table(base::ByteReader& in);
Catalog decode_catalog(base::ByteReader& in);

}  // namespace reliquary::table
