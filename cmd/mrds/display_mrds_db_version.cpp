#include "cmd/mrds/multics.h"
#include "mrds/status_report.h"

using namespace reliquary;
using namespace reliquary::mrds;

int main(int argc, char** argv) {
  MulticsCommand command{"display_mrds_db_version",
                         "Show the version of a data base or submodel, and who created it when",
                         "display_mrds_db_version shop"};
  const auto& path = command.argument("PATH", "the data base, or a submodel");
  return command.run(argc, argv, [&] { cli::print(describe_version(path, command.reading())); });
}
