#pragma once

#include "cli/command.h"
#include "machine/executor.h"

namespace reliquary::idm {

/// The options --connect, --user and --hid.
class Connecting {
 public:
  explicit Connecting(cli::Command& command);

  /// What is to run commands, here or through a server, with `database` open if it is given.
  std::unique_ptr<machine::Executor> open(const std::optional<std::string>& database,
                                          const table::Options& options,
                                          const exchange::OpenResult& open_result) const;

 private:
  const std::optional<std::string>& server_;
  const std::optional<std::string>& user_;
  const std::optional<std::int64_t>& host_;
};

}  // namespace reliquary::idm
