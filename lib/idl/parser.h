#pragma once

#include <optional>

#include "idl/expression_parser.h"

namespace reliquary::idl {

/// Turns IDL into the machine's commands, one at a time.
class Parser {
 public:
  /// Both must outlive the parser. `range` statements go into `declarations`.
  Parser(base::Source& source, Declarations& declarations);

  /// The next command, or nothing at the end. It reads no further than it takes to be sure that the
  /// statement is complete: one that could go on must be followed by a terminator, another
  /// statement or the end, so that a misspelt `where` never runs as a statement without one.
  std::optional<machine::Command> next();

  /// Whether part of a statement has been read.
  bool is_in_statement() const { return in_statement_; }
  /// Gives up what has been read and not yet parsed.
  void forget_line() { in_.skip_line(); }
  /// For a prompt: a syntax error gives up the rest of its line, so that `next` can be called
  /// again, and the end of the input abandons a statement rather than completing it.
  void expect_typing() { is_typed_ = true; }

 private:
  std::optional<machine::Command> parse();

  base::Scanner in_;
  Declarations& declarations_;
  bool in_statement_ = false;
  bool is_typed_ = false;
};

}  // namespace reliquary::idl
