#include "table/spelling.h"

#include <algorithm>

namespace reliquary::table {
namespace {

void respell(const Table& table, std::size_t column, const value::Column& values, std::size_t row,
             std::string& record) {
  const value::Form& form = table.forms[column];
  if (!form.is_one_to_one() || values.is_missing(row)) {
    value::Column spelt{values.layout()};
    form.read(form.in(record), spelt);
    if (spelt.same(0, values, row)) return;
  }
  try {
    form.write(values, row, &record[form.offset]);
  } catch (base::Error& error) {
    throw error.within(table.columns[column].name);
  }
}

}  // namespace

Table with_record(Table table) {
  if (table.forms.empty() || table.columns.size() > table.forms.size()) return table;
  table.columns.push_back(
      {std::string{kRecordField},
       value::Type::bytes(static_cast<int>(table.record_size()), value::Tail::kept)});
  return table;
}

void spell(const Table& table, const ColumnList& given, bool missing_is_unknown,
           value::Columns& rows, const Refuse& refuse) {
  value::Column& records = rows[table.record_column()];
  value::Column made{value::Layout::strings};
  std::string record;
  for (std::size_t row = 0; row < records.size(); ++row) {
    record = records.string(row);
    try {
      if (!record.empty() && record.size() != table.record_size())
        throw base::Error{base::Fault::bad_value, "a record of {} has {} bytes, not {}", table.name,
                          table.record_size(), record.size()};
      record.resize(table.record_size());
      for (const std::size_t column : given) {
        if (column < table.forms.size() && !(missing_is_unknown && rows[column].is_missing(row)))
          respell(table, column, rows[column], row, record);
      }
    } catch (const base::Error& error) {
      refuse({error, row});
    }
    record.resize(table.record_size());
    made.push(record);
  }
  records = std::move(made);
  for (std::size_t column = 0; const value::Form& form : table.forms) {
    value::Column& values = rows[column++];
    values.reset(form.type().layout());
    for (std::size_t row = 0; row < records.size(); ++row)
      form.read(form.in(records.string(row)), values);
  }
}

bool is_usual(const Table& table, std::string_view record) {
  return std::ranges::all_of(table.forms,
                             [&](const value::Form& it) { return it.is_usual(it.in(record)); });
}

}  // namespace reliquary::table
