#include "base/names.h"
#include "cli/dialect_options.h"
#include "cli/results.h"
#include "exchange/eloquence.h"
#include "exchange/export.h"

using namespace reliquary;

int main(int argc, char** argv) {
  cli::Command command{
      "dbexport", "Write a table, or a whole database, as CSV, TSV, JSON, SQL or COBOL records",
      "dbexport shop orders --format json -o orders.json"};
  const auto& path = command.database();
  const auto& table = command.option("TABLE", "", "the table (all of them)");
  const auto& output =
      command.option("-o,--output", "PATH", "the file or directory to write (standard output)");
  const auto& format = command.option(
      "--format", "F",
      "csv, tsv, json, eloquence, entries, sqlite or postgresql (as the file's name says, or csv)");
  const auto& spreadsheet =
      command.flag("--for-spreadsheet", "keep text from being run as a formula");
  const auto& mark =
      command.flag("--bom", "start with a byte-order mark, by which Excel knows UTF-8");
  const auto& array = command.flag("--array", "write JSON as one array");
  const auto& dialect = cli::add_dialect_options(command, false);

  return command.run(argc, argv, [&] {
    exchange::ExportRequest request{table, output.value_or("-"), dialect, {}, spreadsheet, array,
                                    mark};
    if (const auto sql = base::find_name({"sqlite", "postgresql"}, format.value_or(""))) {
      request.sql = static_cast<exchange::Sql>(*sql);
    } else if (format ? base::equal_ignoring_case(*format, "eloquence")
                      : !dialect.cobol && exchange::is_eloquence_file(request.output)) {
      request.dialect.is_eloquence = true;
    } else if (base::equal_ignoring_case(format.value_or(""), "entries")) {
      request.dialect.is_entries = true;
    } else if (format) {
      request.dialect.format =
          cli::parse_format(*format, "csv, tsv, json, eloquence, entries, sqlite or postgresql");
    } else if (const std::string suffix = exchange::without_compression(request.output).extension();
               base::find_name({".sql", ".sqlite", ".db", ".xls", ".xlsx", ".ods", ".xml"},
                               suffix)) {
      throw base::Error{base::Fault::usage, "{} does not say what to write; give --format", suffix};
    }
    const std::uint64_t rows =
        exchange::export_tables(table::Database::open(path, command.reading()), request);
    command.note(fmt::format("exported {}", base::count_of(rows, "row")));
  });
}
