#include "cmd/mrds/multics.h"

using namespace reliquary;
using namespace reliquary::mrds;

int main(int argc, char** argv) {
  MulticsCommand command{
      "set_mrds_temp_dir",
      "Choose where this shell's next openings keep temporary relations and large work",
      "set_mrds_temp_dir /var/tmp"};
  const auto& directory = command.argument("DIR", "a directory with room");
  return command.run(argc, argv, [&] { shell_session(command.reading()).set_temp_dir(directory); });
}
