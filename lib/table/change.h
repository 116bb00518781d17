#pragma once

#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "table/block.h"
#include "table/catalog.h"

// All that can be done to a database. The same changes are applied, logged and replayed.

namespace reliquary::table {

/// The table that rows belong to. It carries the names and types of the columns, so that a log can
/// be read with no catalog; they stay encoded until someone asks.
struct Heading {
  ObjectId table;
  std::string encoded;

  static Heading of(const Table& table);
  std::string name() const;
  std::vector<value::Field> fields() const;
};

/// These two are for a table with no rows and no indexes.
struct CreateTable {
  Table table;
};
struct DropTable {
  Table table;
};

struct CreateIndex {
  Heading heading;
  Index index;
};
struct DropIndex {
  Heading heading;
  Index index;
};

/// One of the catalog's own notes. An empty one is none.
struct SetNote {
  std::string key;
  std::string before;
  std::string after;
};

/// These three hold at most kMaxBlockRows rows, with their ids ascending.
struct InsertRows {
  Heading heading;
  Block rows;
};
struct DeleteRows {
  Heading heading;
  Block rows;
};
struct UpdateRows {
  Heading heading;
  Block before;
  ColumnList columns;
  Block values;  ///< What `columns` become.

  Block after() const;
};

/// A table's name, notes and capacity, and its columns' names and notes; a definition, which may be
/// made or removed; or all of the access rules.
template <class Thing>
struct Alter {
  using Altered = Thing;

  std::optional<Thing> before;
  std::optional<Thing> after;
};

/// An alternative's position is its code in the log, so new ones go at the end.
using Change = std::variant<CreateTable, DropTable, CreateIndex, DropIndex, SetNote, InsertRows,
                            DeleteRows, UpdateRows, Alter<Table>, Alter<Definition>, Alter<Access>>;

void encode_change(base::Bytes& bytes, const Change& change);
Change decode_change(base::ByteReader& in);

}  // namespace reliquary::table
