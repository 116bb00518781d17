#pragma once

#include "soda/description.h"
#include "table/transaction.h"

// Each record type is a table in each of its physical files, and those of one physical file are a
// family. A list is a set, whose members name their mother by her key.

namespace reliquary::soda {

/// Without its family or its links.
table::Table table_for(const LogicalFile& file, const RecordType& record,
                       const std::string& physical);
void create_tables(table::Transaction& transaction, const Description& description);
/// Throws `damaged` if there is none.
const table::Table& find_table(const table::Catalog& catalog, const RecordType& record,
                               const std::string& physical);

/// The tables of the same physical file.
std::vector<table::ObjectId> family_of(const table::Catalog& catalog, const table::Table& table);
const table::Index& chain_of(const table::Table& table, Word list);

/// The columns that have a field's value.
void add_columns(const Field& field, table::ColumnList& columns);

}  // namespace reliquary::soda
