#pragma once

#include <map>
#include <vector>

#include "backup/log_chain.h"

namespace reliquary::backup {

/// What one transaction came to, and what later ones have done about it.
struct NetChanges {
  struct Row {
    /// Positions in the table's blocks below. None if the row was not there then.
    std::optional<std::size_t> before;
    std::optional<std::size_t> after;
    /// The first later transaction that stands in the way of putting the row back as it was.
    table::TxnNumber conflict;
    bool is_changed_since = false;  ///< In any column.
  };

  struct Table {
    std::string name;
    std::vector<value::Field> fields;
    table::Block before;
    table::Block after;
    std::map<value::Word, Row> rows;  ///< By id.
    /// The columns of its unique indexes today, if that is known.
    std::optional<std::vector<table::ColumnList>> keys;
    std::optional<table::Table> now;  ///< As the catalog has it, if that is known.
    table::TxnNumber changed_by;      ///< The first later transaction to touch it.
    table::TxnNumber destroyed_by;

    /// The columns in which a row that was updated differs from before.
    table::ColumnList changed_columns(const Row& row) const;
  };

  table::Record record;
  std::vector<table::Change> schema;  ///< Its changes to the schema, in order.
  std::map<table::ObjectId, Table> tables;

  /// Throws unless the chain holds `txn` with its changes. They are held in memory.
  static NetChanges of(LogChain& chain, table::TxnNumber txn);
};

}  // namespace reliquary::backup
