#include "cmd/mrds/multics.h"

using namespace reliquary;
using namespace reliquary::mrds;

int main(int argc, char** argv) {
  MulticsCommand command{"display_mrds_dm", "Show a data base's model, or write it as source",
                         "display_mrds_dm shop -cmdb -output_file shop.cmdb"};
  const auto& path = command.argument("DB", "the data base");
  const auto show = add_model_display(command);
  return command.run(argc, argv, [&] { show(open_model(path, command.reading())); });
}
