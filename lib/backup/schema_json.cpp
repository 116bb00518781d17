#include "backup/schema_json.h"

#include "exchange/json_text.h"

namespace reliquary::backup {
namespace {

std::string json(std::string_view text) {
  base::Bytes quoted;
  exchange::append_json_string(quoted, text);
  return std::string{view(quoted)};
}

/// A further member of an object, or nothing if there are no notes.
std::string notes_member(const table::Notes& notes) {
  std::vector<std::string> members;
  for (const auto& [key, text] : notes) members.push_back(json(key) + ':' + json(text));
  return notes.empty() ? "" : fmt::format(R"(,"notes":{{{}}})", fmt::join(members, ","));
}

}  // namespace

std::string table_json(const table::Table& table) {
  std::vector<std::string> columns;
  for (const table::Column& column : table.columns) {
    columns.push_back(
        fmt::format(R"({{"name":{},"type":{}{}{}}})", json(column.name), json(column.type.name()),
                    column.required ? R"(,"required":true)" : "", notes_member(column.notes)));
  }
  return fmt::format(R"({{"table":{},"columns":[{}]{}}})", json(table.name),
                     fmt::join(columns, ","), notes_member(table.notes));
}

std::string index_json(const table::Heading& heading, const table::Index& index) {
  const std::vector<value::Field> fields = heading.fields();
  std::vector<std::string> columns;
  for (const std::size_t column : index.columns) columns.push_back(json(fields[column].name));
  return fmt::format(R"({{"index":[{}],"unique":{}{}}})", fmt::join(columns, ","),
                     index.unique == table::Index::Unique::key, notes_member(index.notes));
}

std::string note_json(const std::string& key, const std::string& text) {
  return fmt::format(R"({{"note":{},"text":{}}})", json(key), json(text));
}

}  // namespace reliquary::backup
