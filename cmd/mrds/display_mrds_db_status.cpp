#include "cmd/mrds/multics.h"
#include "mrds/status_report.h"

using namespace reliquary;
using namespace reliquary::mrds;

int main(int argc, char** argv) {
  MulticsCommand command{"display_mrds_db_status",
                         "Show who has a data base open, and their scopes",
                         "display_mrds_db_status shop -long"};
  const auto& path = command.argument("PATH", "the data base, or a submodel");
  auto form = StatusDisplay::Form::usual;
  command.choice("--brief,--bf", "only count them", form, StatusDisplay::Form::brief);
  command.choice("--long,--lg", "show all that is known", form, StatusDisplay::Form::full);
  const auto& user =
      command.option("--user,--person", "NAME", "show all that is known of this user");
  const auto& process =
      command.parsed("--proc_id,--pid", "N", "or of this process", cli::parse_count);

  return command.run(argc, argv, [&] {
    cli::print(describe_status(open_view(path, command.reading()), {form, user, process}));
  });
}
