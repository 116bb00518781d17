#include "cmd/mrds/multics.h"
#include "mrds/bulk.h"
#include "mrds/status_report.h"

using namespace reliquary;
using namespace reliquary::mrds;

int main(int argc, char** argv) {
  MulticsCommand command{"update_mrds_db_version",
                         "Fill a new data base from an old one with the same relations",
                         "update_mrds_db_version shop shop_reindexed"};
  const auto& input = command.argument("OLD", "the data base to copy");
  const auto& output =
      command.argument("NEW", "an unpopulated one, whose indexes and domains' names may differ");
  const auto& options = command.writing();

  return command.run(argc, argv, [&] {
    const std::vector<Copied> moved = copy_data(
        open_model(input, options), open_model(output, options), {.is_new_version = true});
    std::string text = fmt::format("UMDBV\n{}{}", describe_version(input, options),
                                   describe_version(output, options));
    for (const auto& [name, tuples] : moved)
      text += fmt::format("For relation \"{}\", the number of tuples moved = {}\n", name, tuples);
    cli::print(text + "Update complete.\n");
  });
}
