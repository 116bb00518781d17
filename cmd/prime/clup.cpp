#include "cli/command.h"
#include "prime/data_base.h"
#include "table/workspace.h"

using namespace reliquary;

namespace {

/// Whoever takes the turn to write sweeps away what an unfinished writer has left.
void clean_up(const cli::Command& command, const table::Database& database) {
  store::ClaimsFile{database.directory()}.change([](const store::Claims&) {});
  try {
    table::Workspace{database.waiting({}), database.memory()}.publish();
    command.note(fmt::format("{} is clean", database.directory().native()));
  } catch (const base::Error& error) {
    if (error.fault() != base::Fault::busy) throw;
    command.note(fmt::format("{} has a writer, who has cleaned it", database.directory().native()));
  }
}

}  // namespace

int main(int argc, char** argv) {
  cli::Command command{"clup", "Clean up after Prime run-units that have died", "clup WORKS"};
  const auto& names = command.list("DB", "", "the schemas (all that we may write to)");
  return command.run(argc, argv, [&] {
    for (const std::string& name : names)
      clean_up(command, prime::open_schema(prime::locate_schema(name), command.reading()));
    if (!names.empty()) return;
    for (const base::Path& directory : prime::list_databases()) {
      if (!store::ClaimsFile{directory}.is_writable()) continue;
      const table::Database database = prime::open_schema(directory, command.reading());
      if (prime::has_schema(*database.snapshot().view().catalog)) clean_up(command, database);
    }
  });
}
