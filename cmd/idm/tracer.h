#pragma once

#include "cli/command.h"
#include "machine/wire/results.h"

namespace reliquary::idm {

/// Shows commands and their results as tokens, by name, on standard error.
class Tracer {
 public:
  explicit Tracer(const cli::Command& command);

  /// Results go on to `open_result`. It must not outlive this.
  exchange::OpenResult watch(exchange::OpenResult open_result);
  machine::Done execute(machine::Executor& executor, const machine::Command& statement);

 private:
  const cli::Command& command_;
  machine::wire::TokenWriter out_;
  machine::wire::ResultWriter results_{out_, [this] { out_.bytes.clear(); }};
};

}  // namespace reliquary::idm
