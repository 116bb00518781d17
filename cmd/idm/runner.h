#pragma once

#include "cli/results.h"
#include "cmd/idm/tracer.h"
#include "idl/parser.h"

namespace reliquary::idm {

/// Runs sources of IDL, one after another, in one session.
class Runner {
 public:
  /// `tracer` may be null.
  Runner(const cli::Command& command, cli::Results& results, machine::Executor& session,
         Tracer* tracer)
      : command_{command}, results_{results}, session_{session}, tracer_{tracer} {}

  idl::Declarations& declarations() { return declarations_; }

  void run_text(const std::string& text);
  /// If it is standard input and that is a terminal, with a prompt.
  void run_file(const std::string& path);

 private:
  void run(idl::Parser& parser);
  void report(const machine::Done& done, std::chrono::duration<double, std::milli> time) const;
  void converse();
  std::vector<std::string> completions(std::string_view line, std::string_view word);

  const cli::Command& command_;
  cli::Results& results_;
  machine::Executor& session_;
  Tracer* tracer_;
  bool is_conversing_ = false;
  idl::Declarations declarations_;
};

}  // namespace reliquary::idm
