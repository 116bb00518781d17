#include "cli/results.h"
#include "exchange/import.h"

using namespace reliquary;

namespace {

char parse_delimiter(const std::string& text) {
  if (text == "tab" || text == "\\t") return '\t';
  if (text.size() == 1 && text.find_first_of("\"\r\n") == std::string::npos) return text.front();
  throw base::Error{base::Fault::usage, "--delimiter needs one ASCII character, or the word tab"};
}

}  // namespace

int main(int argc, char** argv) {
  cli::Command command{"dbimport", "Add the rows of a CSV, TSV or JSON file to a table",
                       "dbimport shop orders orders.csv --create"};
  const auto& path = command.database();
  const auto& table = command.argument("TABLE", "the table to add to");
  const auto& file = command.option("FILE", "", "the file to read (standard input)");
  const auto& create =
      command.flag("--create", "make the table, and the database if there is none");
  const auto& skip = command.flag("--skip-duplicates", "leave out rows whose key is already there");
  const auto& renames =
      command.pairs("--map", "FIELD=COLUMN", "put a field in a column of another name");
  const auto& ignored = command.list("--ignore", "FIELD", "leave a field out");
  const auto& format =
      command.parsed("--format", "F", "csv, tsv or json (as the file's name or start says)",
                     [](const std::string& name) { return cli::parse_format(name); });
  const auto& delimiter = command.parsed(
      "--delimiter", "C", "what separates CSV fields (as in the header)", parse_delimiter);
  const auto& encoding =
      command.option("--encoding", "NAME", "the file's encoding (UTF-8, or as it is marked)");
  const auto& options = command.writing();
  return command.run(argc, argv, [&] {
    const exchange::Dialect dialect{format, delimiter, encoding.value_or("")};
    const auto [rows, duplicates] = exchange::import_file(
        {path, table, file.value_or("-"), dialect, create, skip, renames, ignored}, options);
    command.note(fmt::format("imported {}", base::count_of(rows, "row")));
    if (duplicates == 0) return;
    const std::string left_out =
        fmt::format("left out {}", base::count_of(duplicates, "duplicate"));
    skip ? command.note(left_out) : command.warn(left_out);
  });
}
