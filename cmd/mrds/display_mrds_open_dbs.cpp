#include "cmd/mrds/multics.h"
#include "mrds/status_report.h"

using namespace reliquary;
using namespace reliquary::mrds;

int main(int argc, char** argv) {
  MulticsCommand command{"display_mrds_open_dbs", "List the data bases that this shell has open",
                         "display_mrds_open_dbs"};
  return command.run(argc, argv,
                     [&] { cli::print(describe_openings(shell_session(command.reading()))); });
}
