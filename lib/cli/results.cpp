#include "cli/results.h"

#include "base/names.h"
#include "cli/aligned_table.h"
#include "cli/pager.h"

namespace reliquary::cli {

exchange::Format parse_format(const std::string& name, std::string_view choices) {
  if (const auto format = exchange::format_named(name)) return *format;
  throw base::Error{base::Fault::usage, "the format must be {}, not {}", choices,
                    base::quote(name)};
}

Results::Results(Command& command) {
  command.add({"--format", "F", "table, csv, tsv or json (table at a terminal, else tsv)",
               Parameter::Count::optional, [this](const std::string& name) {
                 aligned_ = base::equal_ignoring_case(name, "table");
                 if (!aligned_) format_ = parse_format(name, "table, csv, tsv or json");
               }});
  no_header_ = &command.flag("--no-header", "leave out the line of column names");
}

exchange::OpenResult Results::opener() {
  return [this](const exchange::Shape& shape) {
    base::OutputFile& out = out_ ? *out_ : out_.emplace("-");
    const Write write = [&out](std::string_view text) { out.write(text); };
    if (aligned_ || (!format_ && out.file().is_terminal())) {
      if (pages_ && out.file().is_terminal()) return make_paged_table(shape, !*no_header_);
      return make_aligned_table(shape, !*no_header_, write);
    }
    return exchange::make_row_writer(format_.value_or(exchange::Format::tsv), shape, {!*no_header_},
                                     write);
  };
}

}  // namespace reliquary::cli
