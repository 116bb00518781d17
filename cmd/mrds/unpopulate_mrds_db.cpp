#include "cli/question.h"
#include "cmd/mrds/multics.h"
#include "mrds/bulk.h"

using namespace reliquary;
using namespace reliquary::mrds;

int main(int argc, char** argv) {
  MulticsCommand command{"unpopulate_mrds_db", "Delete every tuple of a data base",
                         "unpopulate_mrds_db shop_test -force"};
  const auto& path = command.argument("DB", "the data base");
  const auto& force = command.flag("--force,--fc", "do not ask first", "--no_force,--nfc");
  const auto& options = command.writing();

  return command.run(argc, argv, [&] {
    const table::Database database = open_model(path, options);
    require_dba(database, "unpopulate it");
    if (!force && !cli::confirm(fmt::format("Delete all the data in {}?",
                                            full_path(database.directory()).native()),
                                "-force"))
      return;
    command.note(
        fmt::format("Data deletion complete: {}", base::count_of(unpopulate(database), "tuple")));
  });
}
