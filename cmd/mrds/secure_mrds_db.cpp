#include "cmd/mrds/multics.h"

using namespace reliquary;
using namespace reliquary::mrds;

int main(int argc, char** argv) {
  MulticsCommand command{"secure_mrds_db",
                         "Let others into a data base only through its installed submodels",
                         "secure_mrds_db staff -display"};
  const auto& path = command.argument("DB", "the data base");
  std::optional<bool> wanted = true;
  command.choice<std::optional<bool>>("--set", "secure it (the default)", wanted, true);
  command.choice<std::optional<bool>>("--reset,--rs", "unsecure it", wanted, false);
  command.choice<std::optional<bool>>("--display,--di", "only say whether it is secured", wanted,
                                      std::nullopt);
  const auto& writing = command.writing();

  return command.run(argc, argv, [&] {
    table::Options options = writing;
    options.passes_security = !wanted.has_value();
    const table::Database database = open_model(path, options);
    if (wanted) set_secured(database, *wanted);
    const bool is_secured = database.snapshot().view().catalog->access.is_secured;
    cli::print(fmt::format("The data base at \"{}\" {}.\n",
                           full_path(database.directory()).native(),
                           is_secured ? "has been secured" : "is not secured"));
  });
}
