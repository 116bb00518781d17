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
  return fmt::format(R"({{"table":{},"columns":[{}]{}{}}})", json(table.name),
                     fmt::join(columns, ","),
                     table.capacity != 0 ? fmt::format(R"(,"capacity":{})", table.capacity) : "",
                     notes_member(table.notes));
}

std::string index_json(const table::Heading& heading, const table::Index& index) {
  const std::vector<value::Field> fields = heading.fields();
  std::vector<std::string> columns;
  for (const std::size_t column : index.columns) columns.push_back(json(fields[column].name));
  return fmt::format(R"({{"index":[{}],"unique":{}{}}})", fmt::join(columns, ","),
                     index.unique == table::Index::Unique::key, notes_member(index.notes));
}

std::string altered_json(const table::Table& table) { return table_json(table); }

std::string altered_json(const table::Definition& definition) {
  const table::Table& heading = definition.heading;
  return fmt::format(R"({{"{}":{}{}}})", heading.columns.empty() ? "procedure" : "view",
                     json(heading.name), notes_member(heading.notes));
}

std::string altered_json(const table::Access& access) {
  std::vector<std::string> users;
  for (const auto& user : access.users)
    users.push_back(
        fmt::format(R"({{"id":{},"name":{},"group":{}}})", user.id, json(user.name), user.group));
  std::vector<std::string> accounts;
  for (const auto& [host, number, user] : access.accounts)
    accounts.push_back(fmt::format(R"({{"host":{},"account":{},"user":{}}})", host, number, user));
  std::vector<std::string> rules;
  for (const auto& rule : access.rules) {
    rules.push_back(
        fmt::format(R"({{"{}":{},"object":{},"column":{},"user":{}}})",
                    rule.allows ? "permit" : "deny", json(name_of(rule.right)), rule.object,
                    rule.column ? fmt::to_string(*rule.column + 1) : "null", rule.user));
  }
  std::vector<std::string> submodels;
  for (const table::Subschema& it : access.subschemas) submodels.push_back(json(it.name));
  return fmt::format(
      R"({{"users":[{}],"accounts":[{}],"rules":[{}],"secured":{},"submodels":[{}]}})",
      fmt::join(users, ","), fmt::join(accounts, ","), fmt::join(rules, ","), access.is_secured,
      fmt::join(submodels, ","));
}

std::string note_json(const std::string& key, const std::string& text) {
  return fmt::format(R"({{"note":{},"text":{}}})", json(key),
                     key.starts_with(table::kSecretNote) ? "null" : json(text));
}

}  // namespace reliquary::backup
