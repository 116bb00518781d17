#include "cli/recovery.h"

namespace reliquary::cli {

table::TxnNumber parse_txn(const std::string& text) { return {parse_count(text)}; }

const backup::Target& recovery_target(Command& command) {
  auto& target = command.keep<backup::Target>();
  const auto check = [&target] {
    if (target.time && target.txn)
      throw base::Error{base::Fault::usage, "give --until or --until-txn, not both"};
  };
  command.add({"--until", "TIME", "stop after the last transaction made at or before TIME",
               Parameter::Count::optional, [&target, check](const std::string& text) {
                 target.time = base::parse_moment(text);
                 check();
               }});
  command.add({"--until-txn", "N", "stop after transaction N", Parameter::Count::optional,
               [&target, check](const std::string& text) {
                 target.txn = parse_txn(text);
                 check();
               }});
  return target;
}

void report_restored(const Command& command, const base::Path& database,
                     const backup::Restored& restored, const backup::Target& target) {
  const std::string position =
      fmt::format("{} is at {}", database.native(), backup::describe(restored.reached));
  if (restored.fell_short) {
    command.warn(fmt::format("the archives end before {}; {}", target.describe(), position));
  } else if (restored.applied > 0) {
    command.note(
        fmt::format("applied {}; {}", base::count_of(restored.applied, "transaction"), position));
  } else {
    command.note(position);
  }
}

}  // namespace reliquary::cli
