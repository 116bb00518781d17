#include "backup/restore.h"
#include "cli/recovery.h"

using namespace reliquary;

int main(int argc, char** argv) {
  cli::Command command{"rollforward", "Apply archived transactions to a database",
                       "rollforward shop log.tar.zst --until-txn 811"};
  const auto& path = command.database();
  const auto& sources =
      command.list("SOURCE", "", "log archives, or the database that this is a copy of",
                   cli::Parameter::Count::at_least_one);
  const auto& target = cli::recovery_target(command);
  const auto& options = command.writing();
  return command.run(argc, argv, [&] {
    const auto database = table::Database::open(path, options);
    cli::report_restored(command, path,
                         backup::roll_forward(database, backup::LogChain::gather(sources), target),
                         target);
  });
}
