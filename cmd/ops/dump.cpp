#include "backup/dump.h"

#include "backup/ledger.h"
#include "backup/log_source.h"
#include "cli/recovery.h"

using namespace reliquary;
using Kind = backup::Manifest::Kind;

namespace {

std::uint64_t parse_keep(const std::string& text) {
  if (const std::uint64_t count = cli::parse_count(text)) return count;
  throw base::Error{base::Fault::usage, "--keep needs at least 1"};
}

void report(const cli::Command& command, const backup::DumpedTo& done, bool dry_run) {
  if (!dry_run)
    command.note(done.written ? "wrote " + done.written->native() : "no new log to archive");
  for (const base::Path& path : done.removed) {
    dry_run ? base::File::standard_output().write(path.native() + '\n')
            : command.note("removed " + path.native());
  }
}

}  // namespace

int main(int argc, char** argv) {
  cli::Command command{"dump", "Copy a database, or its log, to an archive",
                       "dump shop --to /var/backups/shop --keep 7"};
  const auto& path = command.database();
  const auto& log = command.flag("--log", "archive the log, rather than the data");
  const auto& output = command.option("-o,--output", "ARCHIVE",
                                      "the file to write, compressed as its suffix says, or -");
  const auto& trim =
      command.flag("--trim", "then remove from the database the log that was archived");
  const auto& to = command.option("--to", "BACKUPS", "the directory to add an archive to");
  const auto& keep = command.parsed(
      "--keep", "N", "then remove all but N full dumps and the logs they need", parse_keep);
  const auto& dry_run = command.flag("--dry-run", "only list what --keep would remove");
  const auto& new_history =
      command.flag("--new-history", "let the directory follow a restored database");
  const auto& forget = command.option("--forget", "BACKUPS",
                                      "stop keeping log for a directory that is no longer used");
  const auto& options = command.writing();
  command.exclude("--output", {"--to", "--forget"});
  command.exclude("--forget", {"--to", "--log"});
  command.require("--trim", {"--log", "--output"});
  command.require("--keep", {"--to"});
  command.require("--new-history", {"--to"});
  command.require("--dry-run", {"--keep"});
  return command.run(argc, argv, [&] {
    if (!output && !to && !forget)
      throw base::Error{base::Fault::usage, "say where to dump, with -o or --to"};
    const auto database = table::Database::open(path, options);
    if (forget) return backup::forget(database, *forget);
    if (to)
      return report(command,
                    backup::dump_to(
                        database, {*to, log ? Kind::log : Kind::full, keep, new_history, dry_run}),
                    dry_run);
    if (log)
      return command.note("dumped " +
                          backup::describe(backup::dump_log(database, *output, trim).span()));
    command.note(fmt::format("dumped {} at {}", path.native(),
                             backup::describe(backup::dump_full(database, *output).last)));
  });
}
