#include "base/names.h"
#include "cli/results.h"
#include "query/stream.h"
#include "table/rights.h"

using namespace reliquary;

namespace {

const table::Table& choose_table(const table::View& view, const std::optional<std::string>& name) {
  if (name) return table::find_table(view, *name);
  const table::Catalog& catalog = *view.catalog;
  if (catalog.tables.size() == 1) return catalog.tables.front();
  if (catalog.tables.empty())
    throw base::Error{base::Fault::not_found, "the database has no tables"};
  throw base::Error{base::Fault::usage, "name one of the tables: {}",
                    fmt::join(base::names_of(catalog.tables), ", ")};
}

}  // namespace

int main(int argc, char** argv) {
  cli::Command command{"dbexport", "Write a table as CSV, TSV or JSON",
                       "dbexport shop orders --format json -o orders.json"};
  const auto& path = command.database();
  const auto& name = command.option("TABLE", "", "the table, unless there is only one");
  const auto& output = command.option("-o,--output", "PATH", "the file to write (standard output)");
  const auto& format =
      command.parsed("--format", "F", "csv, tsv or json (as the file's name says, or csv)",
                     [](const std::string& text) { return cli::parse_format(text); });
  const auto& no_header = command.flag("--no-header", "leave out the line of column names");
  return command.run(argc, argv, [&] {
    const auto snapshot = table::Database::open(path, command.reading()).snapshot();
    const table::Table& table = choose_table(snapshot.view(), name);
    if (output) store::refuse_inside(path, *output);
    base::OutputFile out{output.value_or("-"), store::file_mode(path)};
    const auto by_name = exchange::format_of(output.value_or("")).value_or(exchange::Format::csv);
    const auto writer =
        exchange::make_row_writer(format.value_or(by_name), {table.fields()}, !no_header, out);
    auto rows = query::Stream::of_table(snapshot.view(), table);
    while (const auto* columns = rows.next()) writer->write(*columns);
    writer->finish();
    out.commit();
    command.note(
        fmt::format("exported {}", base::count_of(snapshot.view().tree(table.id).size(), "row")));
  });
}
