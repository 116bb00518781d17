#include "backup/audit.h"

#include "cli/recovery.h"
#include "cli/results.h"
#include "idl/undo.h"

using namespace reliquary;

int main(int argc, char** argv) {
  cli::Command command{"audit", "Show who changed what, and when",
                       "audit shop --table orders --since '2026-03-01 09:00'"};
  const auto& sources =
      command.list("SOURCE", "", "a database, log archives, or a directory of them",
                   cli::Parameter::Count::at_least_one);
  const auto& table = command.option("--table", "T", "only changes to this table");
  const auto& user = command.option("--user", "U", "only this user's");
  const auto& since =
      command.parsed("--since", "TIME", "only those at or after TIME", base::parse_moment);
  const auto& until =
      command.parsed("--until", "TIME", "only those at or before TIME", base::parse_moment);
  const auto& txn = command.parsed("--txn", "N", "only transaction N", cli::parse_txn);
  const auto& summary = command.flag("--summary", "one line for each transaction");
  const auto& undo =
      command.parsed("--undo", "N", "print the IDL that reverses transaction N", cli::parse_txn);
  const auto& history =
      command.option("--history", "ID", "follow this history (a directory's current one)");
  cli::Results results{command};
  command.exclude("--undo", {"--table", "--user", "--since", "--until", "--txn", "--summary",
                             "--format", "--no-header"});
  return command.run(argc, argv, [&] {
    backup::LogChain chain{sources, history.value_or(""), command.reading()};
    if (!undo)
      return backup::audit(chain, {table, user, since, until, txn}, summary, results.opener());
    base::OutputFile out{"-"};
    if (const auto left = idl::write_undo(backup::NetChanges::of(chain, *undo), out)) {
      command.warn(
          fmt::format("{} with later changes or cannot be put in IDL; see the comments",
                      left == 1 ? "1 change conflicts" : fmt::format("{} changes conflict", left)));
    }
  });
}
