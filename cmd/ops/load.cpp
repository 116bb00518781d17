#include "backup/restore.h"
#include "cli/recovery.h"

using namespace reliquary;

int main(int argc, char** argv) {
  cli::Command command{"load", "Restore a database from a full dump", "load shop.tar.zst shop"};
  const auto& archive = command.argument("ARCHIVE", "a full dump, or - for standard input");
  const auto& path = command.database("the database to make");
  const auto& force = command.flag("--force", "replace the database if there is one");
  const auto& target = cli::recovery_target(command);
  return command.run(argc, argv, [&] {
    if (!force && store::is_database(path)) {
      throw base::Error{base::Fault::exists, "{} already exists; --force replaces it",
                        path.native()};
    }
    cli::report_restored(command, path,
                         backup::load(archive, path, force, target, command.reading()), target);
  });
}
