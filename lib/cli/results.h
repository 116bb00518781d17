#pragma once

#include <optional>

#include "base/output_file.h"
#include "cli/command.h"
#include "exchange/row_writer.h"

namespace reliquary::cli {

/// The options --format and --no-header, and results on standard output as they ask.
class Results {
 public:
  explicit Results(Command& command);

  /// From now on a table that is taller than the terminal goes through a pager.
  void use_pager() { pages_ = true; }
  /// Whether either option was given.
  bool is_chosen() const { return aligned_ || format_ || *no_header_; }

  /// It must not outlive this.
  exchange::OpenResult opener();

 private:
  std::optional<exchange::Format> format_;
  bool aligned_ = false;
  bool pages_ = false;
  const bool* no_header_;
  std::optional<base::OutputFile> out_;
};

/// Throws `usage`, listing `choices`, unless `name` is csv, tsv or json.
exchange::Format parse_format(const std::string& name,
                              std::string_view choices = "csv, tsv or json");

}  // namespace reliquary::cli
