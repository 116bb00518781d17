#pragma once

#include "exchange/row_writer.h"
#include "machine/context.h"

namespace reliquary::machine {

/// How a command ended.
struct Done {
  std::string verb;  ///< What was done to `count` tuples, as in "deleted"; or empty.
  std::uint64_t count = 0;
  std::uint64_t duplicates = 0;  ///< Tuples that an index removed.
  std::vector<PlanReport> plans;
  std::int64_t value = 0;  ///< A dbin, or the number of an open file.
  std::string data;        ///< What was read from a file.

  /// What a command-option asked for: a figure, or a line of a plan.
  struct Measure {
    int option = 0;
    std::int64_t figure = 0;
    std::string line;
  };
  std::vector<Measure> measures;
};

/// What runs one user's commands, here or through a server. It has an open database, and perhaps a
/// transaction on it, which is rolled back if it is destroyed. Outside one, each command is one.
class Executor {
 public:
  Executor() = default;
  Executor(const Executor&) = delete;
  Executor& operator=(const Executor&) = delete;
  virtual ~Executor() = default;

  /// A command that throws has changed nothing, and a transaction that was open still is.
  Done execute(const Command& command);
  /// Throws if a transaction is still open, having rolled it back.
  void finish();

  const Settings& settings() const { return settings_; }
  virtual bool is_in_transaction() const = 0;
  /// See `known_names`; none if they cannot be had.
  virtual std::vector<std::string> names() { return {}; }

 protected:
  virtual Done perform(const Command& command) = 0;

  Settings settings_;

 private:
  base::Place begun_at_;
};

}  // namespace reliquary::machine
