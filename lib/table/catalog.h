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
#include "value/type.h"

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

struct Column {
  std::string name;
  value::Type type;
  bool required = false;  ///< Whether a missing value is refused.
  Procedures procedures;
  Notes notes;

  const value::Type& outer_type() const { return procedures.outer ? *procedures.outer : type; }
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
};

struct Table {
  ObjectId id;
  std::string name;
  std::vector<Column> columns;
  std::vector<Index> indexes;
  bool reuses_ids = false;  ///< Whether a new row takes the lowest id that is free.
  Notes notes;
  UserId owner = kAdministrator;
  std::uint64_t capacity = 0;  ///< The most rows that it may have, or 0 for any number.
  ColumnList stored;  ///< Only in a subschema: the position in its rows of each of `columns`.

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
