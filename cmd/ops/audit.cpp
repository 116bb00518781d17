#include "backup/audit.h"

#include "cli/recovery.h"
#include "cli/results.h"

using namespace reliquary;

int main(int argc, char** argv) {
  cli::Command command{"audit", "Show who changed what, and when",
                       "audit shop --table orders --since '2026-03-01 09:00'"};
  const auto& source = command.argument("SOURCE", "a database, or a log archive");
  const auto& table = command.option("--table", "T", "only changes to this table");
  const auto& user = command.option("--user", "U", "only this user's");
  const auto& since =
      command.parsed("--since", "TIME", "only those at or after TIME", base::parse_moment);
  const auto& until =
      command.parsed("--until", "TIME", "only those at or before TIME", base::parse_moment);
  const auto& txn = command.parsed("--txn", "N", "only transaction N", cli::parse_txn);
  cli::Results results{command};
  return command.run(argc, argv, [&] {
    backup::LogSource log{source};
    for (const std::string& warning :
         backup::audit(log, {table, user, since, until, txn}, results.opener()))
      command.warn(warning);
  });
}
