#pragma once

#include "cli/results.h"
#include "idl/parser.h"
#include "machine/session.h"

namespace reliquary::idm {

/// Runs sources of IDL, one after another, in one session.
class Runner {
 public:
  Runner(const cli::Command& command, cli::Results& results, machine::Session& session,
         bool explains)
      : command_{command}, results_{results}, session_{session}, explains_{explains} {}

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
  machine::Session& session_;
  bool explains_;
  bool is_conversing_ = false;
  idl::Declarations declarations_;
};

}  // namespace reliquary::idm
