#include "exchange/export.h"

#include <list>

#include "base/names.h"
#include "base/text_output.h"
#include "base/utf8.h"
#include "exchange/eloquence.h"
#include "exchange/fixed_writer.h"
#include "exchange/record_export.h"
#include "exchange/schema_file.h"
#include "query/stream.h"
#include "store/directory.h"
#include "table/rights.h"
#include "table/rows.h"
#include "table/sets.h"
#include "table/spelling.h"

namespace reliquary::exchange {
namespace {

namespace fs = std::filesystem;
using base::Error;
using base::Fault;

/// In a directory, this tells missing text from empty text.
constexpr std::string_view kMissingText = "\\N";
constexpr std::size_t kLongestFileStem = 50;
constexpr std::size_t kMostOpenFiles = 200;

/// A name that is safe on any file system, and is not among `used`.
std::string file_name_for(std::string_view table, Format format, std::set<std::string>& used) {
  std::string stem{base::first_characters(table, kLongestFileStem)};
  std::ranges::replace_if(
      stem,
      [](char c) {
        return (c >= 0 && c < ' ') ||
               std::string_view{"/\\:*?\"<>|"}.find(c) != std::string_view::npos;
      },
      '_');
  if (stem.starts_with('.') || stem.starts_with('-')) stem.front() = '_';
  for (int number = 1;; ++number) {
    std::string name = fmt::format("{}{}.{}", stem, number == 1 ? "" : fmt::format("_{}", number),
                                   name_of(format));
    if (used.insert(base::lower_case(name)).second) return name;
  }
}

class Exporter {
 public:
  Exporter(const table::Database& database, const ExportRequest& request)
      : request_{request},
        options_{database.options()},
        snapshot_{database.snapshot()},
        mode_{store::file_mode(database.directory())},
        base_name_{database.directory().stem()},
        dialect_{request.dialect} {
    const table::View& view = snapshot_.view();
    for (const table::Table& table : request.table
                                         ? std::span{&table::find_table(view, *request.table), 1}
                                         : std::span{view.catalog->tables}) {
      table::require(view, table::Right::read, table, table.all_columns());
      tables_.push_back(table);
      if (!request.table) tables_.back().name = table::name_for_user(view, table);
      total_ += view.tree(table.id).size();
    }
    if (!dialect_.format) dialect_.format = format_of(request.output).value_or(Format::csv);
  }

  std::uint64_t run() {
    const base::Path& path = request_.output;
    const bool is_named_as_file = path == "-" || format_of(path) || is_eloquence_file(path) ||
                                  (fs::exists(path) && !fs::is_directory(path));
    const bool is_directory =
        path != "-" && (!path.has_filename() || fs::is_directory(path) ||
                        (!request_.table && !is_named_as_file && tables_.size() != 1));
    check_options();
    for (table::Table& table : tables_) {
      if (needs_records(table)) table = table::with_record(table);
      if (!dialect_.cobol) table = table::with_positions(table);
      const bool describes_keys = request_.sql || (is_directory && !dialect_.is_eloquence);
      if (describes_keys && weaken_key(snapshot_.view(), table) && request_.sql)
        options_.warn(
            fmt::format("as values, the keys of {} are not all there and unlike, so the script "
                        "makes them no key",
                        table.name));
    }
    if (dialect_.is_eloquence && is_directory) {
      write_eloquence_directory();
    } else if (request_.sql) {
      write_script();
    } else if (is_directory && !dialect_.cobol && !dialect_.is_entries) {
      write_directory();
    } else if (tables_.size() == 1) {
      base::TextOutput out{path, mode_, dialect_.cobol ? "" : dialect_.encoding};
      write_table(tables_.front(), out, false);
      out.commit();
    } else if (tables_.empty()) {
      throw Error{Fault::not_found, "the database has no tables"};
    } else {
      throw Error{Fault::usage, "name one of the tables: {}",
                  fmt::join(base::names_of(tables_), ", ")}
          .advise(dialect_.cobol || dialect_.is_entries ? ""
                                                        : "or for all of them, give -o DIRECTORY");
    }
    return total_;
  }

 private:
  void check_options() const {
    const bool is_delimited = !request_.sql && !dialect_.cobol && !dialect_.is_eloquence &&
                              !dialect_.is_entries && dialect_.format != Format::json;
    const auto refuse_if = [](bool is_wrong, std::string_view why) {
      if (is_wrong) throw Error{Fault::usage, "{}", why};
    };
    refuse_if(
        !is_delimited &&
            (dialect_.delimiter || dialect_.decimal_mark || !dialect_.missing.empty() ||
             request_.is_for_spreadsheet || request_.has_byte_order_mark),
        "--delimiter, --decimal, --missing, --bom and --for-spreadsheet are only for CSV and TSV");
    refuse_if(dialect_.delimiter && dialect_.format == Format::tsv, "--delimiter is only for CSV");
    refuse_if(request_.is_array && (request_.sql || dialect_.format != Format::json),
              "--array is only for JSON");
    refuse_if((dialect_.is_eloquence || dialect_.is_entries) &&
                  (dialect_.cobol || !dialect_.encoding.empty()),
              "that format has the database's own bytes, and takes no --encoding or --copybook");
    refuse_if(request_.sql && !base::is_utf8(dialect_.encoding),
              "an SQL script is always in UTF-8");
    refuse_if(
        !dialect_.missing.empty() &&
            (dialect_.missing.front().empty() ||
             base::find_invalid_utf8(dialect_.missing.front()) != std::string::npos ||
             dialect_.missing.front().find_first_of(
                 std::string{"\"\t\r\n"} + dialect_.delimiter.value_or(',')) != std::string::npos),
        "--missing needs some text in UTF-8, with no quote, delimiter or line end");
  }

  void scan(const table::Table& table, const table::ColumnList& columns,
            const std::function<void(const table::Block&)>& visit) const {
    const table::View& view = snapshot_.view();
    table::scan_rows(*view.store, view.tree(table.id), table, columns,
                     [&](const table::Block& rows) {
                       view.store->confirm();
                       visit(rows);
                     });
  }

  /// SQL and spreadsheets are for using the values, and get the bytes only where there is no value.
  bool needs_records(const table::Table& table) const {
    if (table.forms.empty() || dialect_.cobol || dialect_.is_eloquence || dialect_.is_entries)
      return false;
    if (request_.sql || request_.is_for_spreadsheet)
      return !snapshot_.view().trees[table.id].unreadable.empty();
    return has_unusual_records(snapshot_.view(), table);
  }

  void count_done(std::size_t rows) {
    if (request_.output != "-") options_.progress("exporting", done_ += rows, total_);
  }

  void copy_rows(const table::Table& table, RowWriter& writer,
                 const std::function<void(const value::ColumnRefs&)>& inspect = {}) {
    const auto write = [&](const value::ColumnRefs& columns) {
      if (inspect) inspect(columns);
      writer.write(columns);
      count_done(columns.front()->size());
    };
    if (table::set_placed_by(table, table.columns.size() - 1) != nullptr) {
      table::SetFinder sets{snapshot_.view()};
      scan(table, table.all_columns(), [&](const table::Block& rows) {
        write(value::refs_to(sets.with_positions(table, rows)));
      });
      return writer.finish();
    }
    if (table.forms.empty() || table.columns.size() == table.forms.size()) {
      for (auto rows = query::Stream::of_table(snapshot_.view(), table);
           const value::ColumnRefs* columns = rows.next();)
        write(*columns);
      return writer.finish();
    }
    scan(table, table.all_columns(), [&](const table::Block& rows) {
      value::ColumnRefs columns = value::refs_to(rows.columns);
      columns.resize(table.columns.size());
      value::Column unusual{value::Layout::strings};
      for (std::size_t row = 0; row < rows.size(); ++row)
        unusual.push(
            table::is_usual(table, columns.back()->string(row)) ? "" : columns.back()->string(row));
      columns.back() = &unusual;
      write(columns);
    });
    writer.finish();
  }

  void write_records(const table::Table& table, base::TextOutput& out) {
    require_records(table);
    scan(table, {table.record_column()}, [&](const table::Block& rows) {
      base::Bytes text;
      const value::Column& records = rows.columns[table.record_column()];
      for (std::size_t row = 0; dialect_.is_eloquence && row < rows.size(); ++row)
        append_eloquence(text, table.forms, records.string(row));
      out.write(dialect_.is_eloquence ? view(text) : records.strings(0, rows.size()));
      count_done(rows.size());
    });
  }

  void make_directory(const std::function<bool()>& is_earlier_export) const {
    const base::Path& directory = request_.output;
    if (fs::exists(directory) && !fs::is_empty(directory) && !is_earlier_export())
      throw Error{
          Fault::exists,
          "{} has other files in it; export to a new directory, or to that of an earlier export",
          directory.native()};
    if (fs::create_directory(directory)) store::restrict_directory(directory, mode_);
  }

  /// Automatic and empty sets have no file, so one that an earlier export left would mislead.
  void write_eloquence_directory() {
    const base::Path& directory = request_.output;
    for (const table::Table& table : tables_) require_records(table);
    make_directory([&] {
      return std::all_of(fs::directory_iterator{directory}, {},
                         [](const auto& it) { return is_eloquence_file(it.path()); });
    });
    const table::View& view = snapshot_.view();
    std::list<base::TextOutput> written;
    std::vector<base::Path> absent;
    for (const table::Table& table : tables_) {
      const auto number = &view.catalog->table(table.id) - view.catalog->tables.data() + 1;
      const base::Path file = directory / fmt::format("{}.{:02}.exp", base_name_, number);
      if (table.is_automatic || view.tree(table.id).size() == 0) {
        total_ -= view.tree(table.id).size();
        absent.push_back(file);
      } else {
        write_records(table, written.emplace_back(file, mode_));
      }
    }
    for (base::TextOutput& out : written) out.commit();
    for (const base::Path& file : absent) fs::remove(file);
    base::sync_directory(directory / "..");
  }

  void write_table(const table::Table& table, base::TextOutput& out, bool marks_only_text) {
    if (dialect_.is_eloquence || dialect_.is_entries) return write_records(table, out);
    if (dialect_.cobol && !table.forms.empty()) options_.warn(kCopybookDoubt);
    const Write write = [&](std::string_view text) { out.write(text); };
    if (dialect_.cobol)
      return copy_rows(table, *make_fixed_writer({table.fields()}, dialect_, write, options_.warn));
    // iconv gives these two a mark of its own.
    if (request_.has_byte_order_mark &&
        !base::find_name({"utf-16", "utf-32", "utf16", "utf32"}, dialect_.encoding))
      out.write("\uFEFF");
    const Style style{dialect_.has_header.value_or(true),
                      dialect_.delimiter.value_or(','),
                      dialect_.decimal_mark.value_or('.'),
                      dialect_.missing.empty() ? "" : dialect_.missing.front(),
                      marks_only_text,
                      request_.is_for_spreadsheet,
                      request_.is_array};
    bool may_warn =
        style.missing.empty() && dialect_.format != Format::json && !request_.is_for_spreadsheet;
    copy_rows(table, *make_row_writer(dialect_.format.value(), {table.fields()}, style, write),
              [&](const value::ColumnRefs& columns) {
                for (std::size_t at = 0; may_warn && at < columns.size(); ++at) {
                  const value::Type& type = table.columns[at].type;
                  if (!type.is_string() ||
                      (type.kind != value::Kind::text && type.tail == value::Tail::filled) ||
                      !columns[at]->may_have_missing())
                    continue;
                  options_.warn(
                      fmt::format("missing values of {} will look like empty ones; --missing or "
                                  "--format json keeps them apart",
                                  table.columns[at].name));
                  may_warn = false;
                }
              });
  }

  void write_script() {
    base::TextOutput out{request_.output, mode_};
    SqlScript script{request_.sql.value(), [&](std::string_view text) { out.write(text); },
                     options_.warn};
    for (const table::Table& table : tables_) copy_rows(table, *script.add_table(table));
    script.finish();
    out.commit();
  }

  /// Files take their names only once all are written, so a failure leaves an earlier export whole.
  void write_directory() {
    const base::Path& directory = request_.output;
    make_directory([&] { return fs::exists(directory / kSchemaFile); });
    const bool marks_only_text =
        dialect_.missing.empty() && dialect_.format != Format::json && !request_.is_for_spreadsheet;
    if (marks_only_text) dialect_.missing = {std::string{kMissingText}};
    SchemaFile schema{dialect_};
    std::set<std::string> used{std::string{kSchemaFile}};
    std::list<base::TextOutput> written;
    const auto commit = [&] {
      SchemaFile::mark_unfinished(directory, mode_);
      for (; !written.empty(); written.pop_front()) written.front().commit();
    };
    for (const table::Table& table : tables_) {
      const auto& entry = schema.tables.emplace_back(
          SchemaFile::Entry{table, file_name_for(table.name, dialect_.format.value(), used),
                            snapshot_.view().tree(table.id).size()});
      write_table(table, written.emplace_back(directory / entry.file, mode_, dialect_.encoding),
                  marks_only_text);
      if (written.size() == kMostOpenFiles) commit();
    }
    commit();
    schema.is_for_spreadsheet = request_.is_for_spreadsheet;
    schema.write(directory, mode_);
    base::sync_directory(directory / "..");
  }

  const ExportRequest& request_;
  const table::Options& options_;
  table::Snapshot snapshot_;
  mode_t mode_;
  std::string base_name_;
  Dialect dialect_;
  std::vector<table::Table> tables_;
  std::uint64_t total_ = 0;
  std::uint64_t done_ = 0;
};

}  // namespace

std::uint64_t export_tables(const table::Database& database, const ExportRequest& request) {
  if (request.output != "-") store::refuse_inside(database.directory(), request.output);
  return Exporter{database, request}.run();
}

}  // namespace reliquary::exchange
