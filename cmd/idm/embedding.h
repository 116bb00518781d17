#pragma once

#include <set>

#include "base/error_list.h"
#include "idl/parser.h"
#include "machine/executor.h"

namespace reliquary::idm {

/// A C program with IDL on the lines that start with `$`: section 5.5.
class Embedding {
 public:
  /// Throws all of its errors.
  explicit Embedding(base::Source& source);

  /// Where it first says `program`, if it does.
  base::Place first_program() const {
    return programs_.empty() ? base::Place{} : programs_.front().place;
  }
  /// Puts its programs in the open database, in place of any of their names.
  void store(machine::Executor& executor);
  /// Plain C. Any programs must have been stored.
  std::string translation() const;

 private:
  using Line = std::shared_ptr<const base::SourceLine>;

  struct Statement {
    machine::Command command;
    std::string idl;
    std::set<std::string> inputs;
    std::vector<std::string> outputs;
    std::optional<machine::Name> program;  ///< If it is run, or stored, as that is made.
    bool is_loop = false;
  };
  /// Some lines of IDL, or else one of C.
  struct Piece {
    std::size_t line = 0;
    std::string c;
    std::vector<Statement> statements;
  };

  void attempt(const std::function<void()>& work);
  void take(const Line& line);
  void declare(std::string_view declaration);
  void end_run(bool opens_loop);
  void add(Piece& piece, machine::Command command, std::string idl);
  std::string code_of(const Statement& statement, std::size_t line) const;

  std::string file_;
  base::ErrorList errors_;
  idl::Declarations declarations_;
  std::vector<Line> run_;  ///< The lines of IDL since the last of anything else.
  std::vector<Piece> pieces_;
  std::vector<machine::Name> programs_;
  std::vector<base::Place> open_loops_;
};

}  // namespace reliquary::idm
