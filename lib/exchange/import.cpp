#include "exchange/import.h"

#include <algorithm>

#include "base/names.h"
#include "base/utf8.h"
#include "exchange/infer.h"
#include "table/rights.h"
#include "table/transaction.h"
#include "value/text_form.h"

namespace reliquary::exchange {
namespace {

using base::Error;
using base::Fault;

constexpr std::size_t kNoField = SIZE_MAX;
constexpr std::string_view kEncodingAdvice =
    "name the file's encoding, as in --encoding WINDOWS-1252";

/// Applies --map and --ignore, each of which names a field as base::find_name allows.
class FieldNames {
 public:
  explicit FieldNames(const ImportRequest& request) : request_{request} {}

  /// The column that a field is meant for, or nothing if it is ignored.
  std::optional<std::string> column_for(const std::vector<FileField>& fields,
                                        std::size_t at) const {
    const FileField& field = fields[at];
    if (base::find_invalid_utf8(field.name) != std::string_view::npos) {
      throw Error{Fault::bad_value, "{} is not UTF-8 text", base::quote(field.name)}
          .at(field.place)
          .advise(std::string{kEncodingAdvice});
    }
    const base::Names names = base::names_of(fields);
    const auto means_this = [&](const std::string& name) {
      return name == field.name || base::find_name(names, name) == at;
    };
    const auto ignoring = std::ranges::count_if(request_.ignored, means_this);
    if (ignoring + std::ranges::count_if(request_.renames, means_this,
                                         [](const auto& rename) { return rename.first; }) >
        1) {
      throw Error{Fault::usage, "--map and --ignore name the field {} more than once",
                  base::quote(field.name)};
    }
    if (ignoring > 0) return std::nullopt;
    for (const auto& [from, to] : request_.renames) {
      if (means_this(from)) return to;
    }
    return field.name.empty() ? std::nullopt : std::optional{field.name};
  }

  void check_all_exist(const std::vector<FileField>& fields) const {
    const base::Names names = base::names_of(fields);
    const auto check = [&](const std::string& name) {
      if (base::find_name(names, name)) return;
      throw Error{Fault::not_found, "the file has no field {}{}", base::quote(name),
                  base::suggest(names, name)};
    };
    std::ranges::for_each(request_.ignored, check);
    for (const auto& [from, to] : request_.renames) check(from);
  }

  /// Spreadsheets add columns with no name and nothing in them. One that holds something is data.
  void check_unnamed(const RecordReader& reader) const {
    const auto& fields = reader.fields();
    for (std::size_t at = 0; at < fields.size(); ++at) {
      if (!fields[at].name.empty() || column_for(fields, at) ||
          std::ranges::count(request_.ignored, "") > 0)
        continue;
      for (std::size_t row = 0; row < reader.records(); ++row) {
        if (fields[at].text.string(row).empty()) continue;
        throw Error{Fault::bad_value, "the header gives this field no name"}
            .at(reader.place(row, at))
            .advise("give it a column with --map =COLUMN, or leave it out with --ignore ''");
      }
    }
  }

 private:
  const ImportRequest& request_;
};

/// Turns the records of a reader into rows of a table.
class RowMaker {
 public:
  RowMaker(const RecordReader& reader, const table::Table& table, const FieldNames& names)
      : reader_{reader}, table_{table}, names_{names}, sources_(table.columns.size(), kNoField) {
    match_new_fields();
    if (!reader.has_header()) return;
    names.check_all_exist(reader.fields());
    for (std::size_t column = 0; column < sources_.size(); ++column) {
      if (sources_[column] != kNoField || !table.columns[column].required) continue;
      throw Error{Fault::not_found, "the file has no field for {}, which {} requires",
                  table.columns[column].name, table.name}
          .at(reader.fields().front().place);
    }
  }

  value::Columns rows() {
    match_new_fields();
    names_.check_unnamed(reader_);
    value::Columns columns;
    std::optional<base::RowError> earliest;
    for (std::size_t column = 0; column < sources_.size(); ++column) {
      value::Column& out = columns.emplace_back(table_.columns[column].type.layout());
      try {
        parse(column, earliest ? earliest->row() : reader_.records(), out);
      } catch (Error& error) {
        const std::size_t field = sources_[column];
        error.within(table_.columns[column].name).at(reader_.place(out.size(), field));
        if (base::find_invalid_utf8(reader_.fields()[field].text.string(out.size())) !=
            std::string_view::npos) {
          error.advise(std::string{kEncodingAdvice});
        }
        earliest.emplace(error, out.size());
      }
    }
    if (earliest) throw Error{*earliest};
    return columns;
  }

 private:
  void match_new_fields() {
    for (const auto& fields = reader_.fields(); matched_ < fields.size(); ++matched_) {
      const FileField& field = fields[matched_];
      const auto name = names_.column_for(fields, matched_);
      if (!name) continue;
      std::size_t& source = sources_[column_named(*name, field)];
      if (source != kNoField) {
        throw Error{Fault::exists, "{} and {} would go to the same column",
                    base::quote(fields[source].name), base::quote(field.name)}
            .at(field.place);
      }
      source = matched_;
    }
  }

  std::size_t column_named(const std::string& name, const FileField& field) const {
    try {
      return table_.column(name);
    } catch (Error& error) {
      error.at(field.place)
          .advise(
              "send the field to a column with --map FIELD=COLUMN, or leave it out with --ignore "
              "FIELD");
      throw;
    }
  }

  void parse(std::size_t column, std::size_t rows, value::Column& out) const {
    const value::Type& type = table_.columns[column].type;
    const value::Column* text =
        sources_[column] == kNoField ? nullptr : &reader_.fields()[sources_[column]].text;
    for (std::size_t row = 0; row < rows; ++row) {
      if (text == nullptr || text->is_missing(row)) {
        out.push_missing();
      } else {
        value::push_parsed(out, text->string(row), type, value::Excess::refuse);
      }
    }
  }

  const RecordReader& reader_;
  const table::Table& table_;
  const FieldNames& names_;
  std::vector<std::size_t> sources_;  ///< The field for each column.
  std::size_t matched_ = 0;
};

table::Table design_table(base::File file, const ImportRequest& request) {
  const auto reader = RecordReader::open(std::move(file), request.dialect);
  const std::vector<value::Type> types = infer_types(*reader);
  if (types.empty())
    throw Error{Fault::bad_value, "{} has no fields to make columns of", reader->name()};
  const FieldNames names{request};
  names.check_all_exist(reader->fields());
  table::Table table{.name = request.table};
  for (std::size_t at = 0; at < types.size(); ++at) {
    if (auto name = names.column_for(reader->fields(), at))
      table.columns.push_back({std::move(*name), types[at]});
  }
  base::at_place(reader->fields().front().place, [&] { table::check_definition(table); });
  return table;
}

void refuse_if_exists(const table::View& view, const std::string& name) {
  if (const table::Table* table = table::find_object(view, name)) {
    throw Error{Fault::exists, "{} already exists; leave out --create to add rows to it",
                table->name};
  }
}

Imported load_rows(const table::Database& database, const ImportRequest& request) {
  base::File file = base::File::input(request.file);
  std::optional<table::Table> design;
  if (request.create) {
    refuse_if_exists(database.snapshot().view(), request.table);
    file = std::move(file).rereadable();
    design = design_table(file.duplicate(), request);
    file.seek(0);
  }
  const auto reader = RecordReader::open(std::move(file), request.dialect);
  const FieldNames names{request};

  Imported imported;
  table::Transaction transaction{database};
  imported.duplicates = transaction.statement([&](const table::View& before) {
    const table::Table table =
        design ? transaction.create_table(*design) : table::find_table(before, request.table);
    RowMaker maker{*reader, table, names};
    while (reader->next()) {
      reader->input().report_progress("importing", database.options().progress);
      try {
        imported.rows += transaction.insert(table.id, maker.rows(), request.skip_duplicates).size();
      } catch (base::RowError& error) {
        error.at(reader->place(error.row(), kNoField));
        if (error.fault() == Fault::duplicate_key)
          error.advise("nothing was imported; --skip-duplicates leaves such rows out");
        throw;
      }
    }
    if (!reader->fields().empty()) names.check_all_exist(reader->fields());
  });
  transaction.commit();
  return imported;
}

}  // namespace

Imported import_file(const ImportRequest& request, const table::Options& options) {
  Imported imported;
  const auto load = [&](const table::Database& database) {
    imported = load_rows(database, request);
  };
  if (request.create && !store::is_database(request.database)) {
    table::create_database(request.database, store::Replace::never, options, load);
  } else {
    load(table::Database::open(request.database, options));
  }
  return imported;
}

}  // namespace reliquary::exchange
