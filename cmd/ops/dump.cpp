#include "backup/dump.h"

#include "backup/log_source.h"
#include "cli/recovery.h"

using namespace reliquary;

int main(int argc, char** argv) {
  cli::Command command{"dump", "Copy a database, or its log, to an archive",
                       "dump shop -o shop.tar.zst"};
  const auto& path = command.database();
  const auto& output = command.option("-o,--output", "ARCHIVE",
                                      "the file to write, compressed as its suffix says, or -");
  const auto& log = command.flag("--log", "archive the log, rather than the data");
  const auto& trim =
      command.flag("--trim", "then remove from the database the log that was archived");
  const auto& options = command.writing();
  return command.run(argc, argv, [&] {
    if (!output) throw base::Error{base::Fault::usage, "name the archive with -o"};
    if (trim && !log) throw base::Error{base::Fault::usage, "--trim goes with --log"};
    const auto database = table::Database::open(path, options);
    if (log) {
      command.note("dumped " + backup::describe(backup::dump_log(database, *output, trim).span()));
    } else {
      command.note(fmt::format("dumped {} at {}", path.native(),
                               backup::describe(backup::dump_full(database, *output).last)));
    }
  });
}
