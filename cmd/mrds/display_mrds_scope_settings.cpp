#include "cmd/mrds/multics.h"
#include "mrds/status_report.h"

using namespace reliquary;
using namespace reliquary::mrds;

int main(int argc, char** argv) {
  MulticsCommand command{"display_mrds_scope_settings",
                         "Show the scope of each of this shell's openings",
                         "display_mrds_scope_settings"};
  return command.run(argc, argv, [&] {
    Session session = shell_session(command.reading());
    cli::print(describe_scopes(session));
  });
}
