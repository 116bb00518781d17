#include "cmd/mrds/multics.h"
#include "mrds/status_report.h"

using namespace reliquary;
using namespace reliquary::mrds;

int main(int argc, char** argv) {
  MulticsCommand command{"display_mrds_db_population",
                         "Count the tuples in each relation of a view",
                         "display_mrds_db_population shop -long"};
  const auto& path = command.argument("PATH", "the data base, or a submodel");
  const auto& full =
      command.flag("--long,--lg", "also show how many an indexed value selects", "--brief,--bf");
  const auto& relations = command.words("--relation", "NAME...", "show only these");

  return command.run(argc, argv, [&] {
    cli::print(
        describe_population(open_view(path, command.reading()), relations.value_or(Words{}), full));
  });
}
