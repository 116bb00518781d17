#pragma once

#include "table/block.h"
#include "table/catalog.h"
#include "table/clashes.h"

namespace reliquary::table {

// A table with forms keeps each row's record as it was given, and its columns say what that spells.

/// What imports and exports call the record.
inline constexpr std::string_view kRecordField = "_bytes";

/// `table`, with the record as one more column, which Transaction takes like the others.
Table with_record(Table table);

/// Makes the records and the values of `rows` agree. A record that is missing starts as zeros.
/// Where a value of the `given` columns differs from what it spells, that part is written afresh;
/// unless the value is missing and `missing_is_unknown`. A row whose value has no spelling is
/// refused.
void spell(const Table& table, const ColumnList& given, bool missing_is_unknown,
           value::Columns& rows, const Refuse& refuse);

/// Whether a value is missing because its bytes spell none.
inline bool is_unreadable(const Table& table, const value::Columns& rows, std::size_t column,
                          std::size_t row) {
  return rows[column].is_missing(row) &&
         !value::is_all_zeros(table.forms[column].in(rows[table.record_column()].string(row)));
}

/// Whether a record could be made again from its values alone.
bool is_usual(const Table& table, std::string_view record);

}  // namespace reliquary::table
