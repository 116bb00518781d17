#include "cmd/mrds/multics.h"

using namespace reliquary;
using namespace reliquary::mrds;

int main(int argc, char** argv) {
  MulticsCommand command{"quiesce_mrds_db",
                         "Keep all but this shell out of a data base, or let them in again",
                         "quiesce_mrds_db shop -wait_time 60"};
  const auto& path = command.argument("DB", "the data base");
  command.flag("--quiet", "quiesce it (the default)");
  const auto& free = command.flag("--free", "free it");
  const auto& wait = command.parsed(
      "--wait_time,--wt", "SECONDS", "how long to wait for its users to close it (0)",
      [](const std::string& text) { return cli::parse_wait(text, "-wait_time"); });
  command.exclude("--free", {"--quiet", "--wait_time"});

  return command.run(argc, argv, [&] {
    const table::Database database = open_model(path, command.reading());
    if (free) return unquiesce(database);
    Context context = Context::of_shell();
    context.make_directory();
    quiesce(database, context.holder(), wait.value_or(std::chrono::milliseconds{}));
  });
}
