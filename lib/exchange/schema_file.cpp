#include "exchange/schema_file.h"

#include <nlohmann/json.hpp>

#include "base/error.h"
#include "base/names.h"
#include "base/output_file.h"
#include "value/type_name.h"

namespace reliquary::exchange {
namespace {

using base::Error;
using base::Fault;
using Json = nlohmann::ordered_json;

constexpr int kVersion = 1;
constexpr std::size_t kLongest = std::size_t{256} << 20U;
constexpr int kDeepest = 16;
const base::Names kTails{"dropped", "filled", "kept"};
const base::Names kUniques{"nothing", "key", "row"};

template <class Enum>
Enum named(const base::Names& names, const std::string& name) {
  if (const auto found = base::find_name(names, name)) return static_cast<Enum>(*found);
  throw Error{Fault::bad_value, "{} is not one of {}", base::quote(name), fmt::join(names, ", ")};
}

Json to_json(const SchemaFile::Entry& entry) {
  const table::Table& table = entry.table;
  Json it{{"name", table.name}, {"file", entry.file}, {"rows", entry.rows}};
  for (const table::Column& column : table.columns) {
    Json& written =
        it["columns"].emplace_back(Json{{"name", column.name}, {"type", column.type.name()}});
    if (column.type.is_string())
      written["padding"] = kTails[static_cast<std::size_t>(column.type.tail)];
    if (column.required) written["required"] = true;
  }
  for (const table::Index& index : table.indexes) {
    Json& written = it["indexes"].emplace_back();
    for (const std::size_t at : index.columns) written["columns"].push_back(table.columns[at].name);
    written["unique"] = kUniques[static_cast<std::size_t>(index.unique)];
    if (index.drops_duplicates) written["drops_duplicates"] = true;
    if (index.primary) written["primary"] = true;
    for (const auto& [key, text] : index.notes) written["notes"][key] = text;
  }
  if (table.capacity != 0) it["capacity"] = table.capacity;
  return it;
}

/// The library would cast any other number.
std::uint64_t count_in(const Json& it, const char* key) {
  if (!it.at(key).is_number_unsigned())
    throw Error{Fault::bad_value, "{} must be a whole number, not {}", key, it[key].dump()};
  return it[key];
}

SchemaFile::Entry entry_from(const Json& it) {
  table::Table table{.name = it.at("name"),
                     .capacity = it.contains("capacity") ? count_in(it, "capacity") : 0};
  for (const Json& column : it.at("columns")) {
    value::Type type = value::type_named(column.at("type").get<std::string>());
    if (type.is_string() && column.contains("padding"))
      type.tail = named<value::Tail>(kTails, column["padding"]);
    table.columns.push_back({column.at("name"), type, column.value("required", false)});
  }
  for (const Json& given : it.value("indexes", Json::array())) {
    table::Index& index = table.indexes.emplace_back();
    for (const Json& name : given.at("columns"))
      index.columns.push_back(table.column(name.get<std::string>()));
    if (index.columns.empty())
      throw Error{Fault::bad_value, "an index of {} has no columns", table.name};
    index.unique = named<table::Index::Unique>(kUniques, given.value("unique", "nothing"));
    index.drops_duplicates = given.value("drops_duplicates", false);
    index.primary = given.value("primary", false);
    const Json notes = given.value("notes", Json::object());
    for (const auto& [key, text] : notes.items()) index.notes.emplace(key, text);
  }
  const std::string file = it.at("file");
  if (file.find('/') != std::string::npos)
    throw Error{Fault::bad_value, "{} is not in the directory", base::quote(file)};
  table::check_definition(table);
  return {std::move(table), file, count_in(it, "rows")};
}

SchemaFile from_json(const Json& it) {
  if (it.at("version") != kVersion)
    throw Error{Fault::refused, "it says version {}, and this Reliquary knows only version {}",
                it["version"].dump(), kVersion};
  if (it.value("unfinished", false))
    throw Error{Fault::refused, "the export was never finished; export again"};
  if (it.value("for_spreadsheet", false))
    throw Error{Fault::refused,
                "--for-spreadsheet has altered the text; remove this file to import it as it is"};
  SchemaFile schema;
  Dialect& dialect = schema.dialect;
  dialect.encoding = it.at("encoding");
  dialect.format = named<Format>({"csv", "tsv", "json"}, it.at("format"));
  if (dialect.format != Format::json) {
    dialect.delimiter = it.at("delimiter").get<std::string>().c_str()[0];
    dialect.decimal_mark = it.at("decimal") == "," ? ',' : '.';
    dialect.has_header = it.at("header").get<bool>();
    dialect.missing = it.at("missing").get<std::vector<std::string>>();
    dialect.skipped_lines = 0;
  }
  for (const Json& table : it.at("tables")) schema.tables.push_back(entry_from(table));
  return schema;
}

void save(const Json& it, const base::Path& directory, mode_t mode) {
  base::OutputFile file{directory / kSchemaFile, mode};
  file.write(it.dump(2) + '\n');
  file.commit();
}

}  // namespace

SchemaFile SchemaFile::read(const base::Path& directory) {
  const base::Path path = directory / kSchemaFile;
  const std::string text = base::read_small_file(path, kLongest);
  try {
    // The library copies and prints by recursion.
    return from_json(Json::parse(text, [](int depth, Json::parse_event_t, const Json&) {
      if (depth > kDeepest) throw Error{Fault::limit, "it is nested more than {} deep", kDeepest};
      return true;
    }));
  } catch (const Json::exception& error) {
    const std::string_view message = error.what();
    throw Error{Fault::syntax, "{}: {}", path.native(), message.substr(message.find("] ") + 2)};
  } catch (Error& error) {
    error.within(path.native());
    throw;
  }
}

void SchemaFile::write(const base::Path& directory, mode_t mode) const {
  const Format format = dialect.format.value_or(Format::csv);
  Json it{{"version", kVersion},
          {"format", name_of(format)},
          {"encoding", dialect.encoding.empty() ? "UTF-8" : dialect.encoding}};
  if (format != Format::json) {
    it["delimiter"] = std::string{dialect.delimiter.value_or(format == Format::tsv ? '\t' : ',')};
    it["decimal"] = std::string{dialect.decimal_mark.value_or('.')};
    it["header"] = dialect.has_header.value_or(true);
    it["missing"] = dialect.missing;
  }
  if (is_for_spreadsheet) it["for_spreadsheet"] = true;
  it["tables"] = Json::array();
  for (const Entry& entry : tables) it["tables"].push_back(to_json(entry));
  save(it, directory, mode);
}

void SchemaFile::mark_unfinished(const base::Path& directory, mode_t mode) {
  save({{"version", kVersion}, {"unfinished", true}}, directory, mode);
}

}  // namespace reliquary::exchange
