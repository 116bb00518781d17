#include "cli/dialect_options.h"

#include "base/names.h"

namespace reliquary::cli {
namespace {

using base::Error;
using base::Fault;
using exchange::CobolDialect;
using exchange::Dialect;
using Count = Parameter::Count;

constexpr std::uint64_t kLastFirstYear = 9900;

char parse_delimiter(const std::string& text) {
  if (text == "tab" || text == "\\t") return '\t';
  if (text.size() == 1 && text.front() > 0 && text.find_first_of("\"\r\n") == std::string::npos)
    return text.front();
  throw Error{Fault::usage, "--delimiter needs one ASCII character, or the word tab"};
}

/// Adds an option whose value is one of `words`, and gives `take` its position.
void add_choice(Command& command, const std::string& name, base::Names words, std::string help,
                std::function<void(std::size_t)> take) {
  command.add({name, fmt::format("{}", fmt::join(words, "|")), std::move(help), Count::optional,
               [name, words, take = std::move(take)](const std::string& text) {
                 const auto found =
                     base::find_name(words, text == "." ? "point" : (text == "," ? "comma" : text));
                 if (!found)
                   throw Error{Fault::usage, "{} needs {}, not {}", name, fmt::join(words, " or "),
                               base::quote(text)};
                 take(*found);
               }});
}

void add_reading_options(Command& command, Dialect& dialect) {
  command.add({"--header", "", "take the first line as the header, whatever it holds",
               Count::optional, [&](const std::string&) { dialect.has_header = true; }});
  command.exclude("--header", {"--no-header"});
  command.add({"--skip", "LINES", "leave out so many lines at the start, and no more",
               Count::optional,
               [&](const std::string& text) { dialect.skipped_lines = parse_count(text); }});
  command.add({"--columns", "NAME,...", "name the fields of a file with no header", Count::optional,
               [&](const std::string& text) { dialect.names = parse_list(text); }});
  add_choice(command, "--date-order", {"dmy", "mdy", "ymd"}, "how to read 03/04/2025",
             [&](std::size_t at) { dialect.date_order = static_cast<exchange::DateOrder>(at); });
  command.add(
      {"--first-year", "YEAR", "the earliest that a year of two digits can be", Count::optional,
       [&](const std::string& text) {
         if (parse_count(text) > kLastFirstYear || text.size() != 4)
           throw Error{Fault::usage, "--first-year needs a year of four digits, such as 1950"};
         dialect.first_year = static_cast<int>(parse_count(text));
       }});
  command.exclude("--copybook", {"--header", "--skip", "--columns"});
}

void add_cobol_options(Command& command, Dialect& dialect, bool is_for_reading) {
  const auto cobol = [&dialect]() -> CobolDialect& {
    return dialect.cobol ? *dialect.cobol : dialect.cobol.emplace();
  };
  command.add({"--copybook", "FILE", "the file has the records that this COBOL copybook describes",
               Count::optional, [cobol](const std::string& path) { cobol().copybook = path; }});
  command.add({"--redefines", "ITEM", "use this item, in place of the one that it redefines",
               Count::any,
               [cobol](const std::string& name) { cobol().redefines.push_back(name); }});
  add_choice(
      command, "--byte-order", {"big", "little", "mixed"}, "of binary items (big)",
      [cobol](std::size_t at) { cobol().byte_order = static_cast<CobolDialect::ByteOrder>(at); });
  add_choice(command, "--binary-size", {"2-4-8", "1-2-4-8"},
             "the bytes that COMP items can take (2-4-8)",
             [cobol](std::size_t at) { cobol().has_byte_binaries = at == 1; });
  command.add({"--record-length", "BYTES", "if records are longer than the copybook says",
               Count::optional,
               [cobol](const std::string& text) { cobol().record_length = parse_count(text); }});
  add_choice(command, "--records", {"fixed", "lines"}, "whether a line end follows each record",
             [cobol](std::size_t at) { cobol().has_lines = at == 1; });
  if (!is_for_reading) {
    add_choice(command, "--signs", {"ascii", "ebcdic"}, "write -1 in ASCII as q, or as J",
               [cobol](std::size_t at) { cobol().has_letter_signs = at == 1; });
    command.require("--signs", {"--copybook"});
  }
  for (const char* option :
       {"--redefines", "--byte-order", "--binary-size", "--record-length", "--records"})
    command.require(option, {"--copybook"});
  command.exclude("--copybook", {"--format", "--delimiter", "--no-header", "--missing"});
}

}  // namespace

std::vector<std::string> parse_list(const std::string& text) {
  std::vector<std::string> items;
  for (std::size_t start = 0, end = 0; start <= text.size(); start = end + 1) {
    end = std::min(text.find(',', start), text.size());
    items.emplace_back(base::trim(std::string_view{text}.substr(start, end - start)));
  }
  return items;
}

Dialect& add_dialect_options(Command& command, bool is_for_reading) {
  auto& dialect = command.keep<Dialect>();
  command.add({"--encoding", "NAME", "WINDOWS-1252, UTF-16, ebcdic, roman-8... (UTF-8)",
               Count::optional, [&](const std::string& name) { dialect.encoding = name; }});
  command.add({"--delimiter", "C", "what separates the fields of CSV", Count::optional,
               [&](const std::string& text) { dialect.delimiter = parse_delimiter(text); }});
  add_choice(command, "--decimal", {"point", "comma"}, "the decimal mark",
             [&](std::size_t at) { dialect.decimal_mark = ".,"[at]; });
  command.add({"--missing", "TEXT", "what stands for a missing value, such as NULL",
               is_for_reading ? Count::any : Count::optional,
               [&](const std::string& text) { dialect.missing.push_back(text); }});
  command.add({"--no-header", "", "the file has no line of names", Count::optional,
               [&](const std::string&) { dialect.has_header = false; }});
  if (is_for_reading) add_reading_options(command, dialect);
  add_cobol_options(command, dialect, is_for_reading);
  return dialect;
}

}  // namespace reliquary::cli
