#include "backup/restore.h"
#include "cli/recovery.h"

using namespace reliquary;

int main(int argc, char** argv) {
  cli::Command command{"rollforward", "Apply archived transactions to a database",
                       "rollforward shop log.tar.zst --until-txn 811"};
  const auto& path = command.database();
  const auto& sources =
      command.list("SOURCE", "", "log archives, a directory of them, or the original database");
  const auto& target = cli::recovery_target(command);
  const auto& follow = command.flag("--follow", "keep it current, as a read-only standby");
  const auto& promote = command.flag("--promote", "make a standby writable; it needs no SOURCE");
  const auto& options = command.writing();
  command.exclude("--follow", {"--promote"});
  return command.run(argc, argv, [&] {
    if (sources.empty() && !promote) throw base::Error{base::Fault::usage, "SOURCE is required"};
    if (follow && std::ranges::count(sources, "-") > 0)
      throw base::Error{base::Fault::usage, "a pipe cannot be followed"};
    const auto database = table::Database::open(path, options);
    backup::LogChain chain{sources, target.history, options};
    const auto report = [&](const backup::Restored& restored) {
      cli::report_restored(command, path, restored, target);
    };
    if (follow) return backup::follow(database, chain, target, report);
    const backup::Restored restored = backup::roll_forward(
        database, chain, target, promote ? backup::Standby::promote : backup::Standby::unchanged);
    report(restored);
    if (const auto lack = chain.full_dump_beyond(restored.reached.txn); lack && !target.is_set())
      chain.options().warn(lack->what());
  });
}
