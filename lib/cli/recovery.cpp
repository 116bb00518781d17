#include "cli/recovery.h"

namespace reliquary::cli {

table::TxnNumber parse_txn(const std::string& text) { return {parse_count(text)}; }

const backup::Target& recovery_target(Command& command) {
  auto& target = command.keep<backup::Target>();
  const auto add = [&](std::string name, std::string value, std::string help, auto take) {
    command.add(
        {std::move(name), std::move(value), std::move(help), Parameter::Count::optional, take});
  };
  add("--until", "TIME", "go no further than the last transaction at or before TIME",
      [&target](const std::string& text) { target.time = base::parse_moment(text); });
  add("--until-txn", "N", "go no further than transaction N",
      [&target](const std::string& text) { target.txn = parse_txn(text); });
  add("--history", "ID", "follow this history (a directory's current one)",
      [&target](const std::string& text) { target.history = text; });
  command.exclude("--until", {"--until-txn"});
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
