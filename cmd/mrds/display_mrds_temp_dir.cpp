#include "cmd/mrds/multics.h"

using namespace reliquary;
using namespace reliquary::mrds;

int main(int argc, char** argv) {
  MulticsCommand command{"display_mrds_temp_dir",
                         "Show where an opening keeps its temporary relations",
                         "display_mrds_temp_dir -current"};
  const auto& index = command.option("INDEX", "", "the index of an opening");
  const auto& current = command.flag("--current,--cur", "show where the next opening will");

  return command.run(argc, argv, [&] {
    if (index.has_value() == current)
      throw base::Error{base::Fault::usage, "give the index of an opening, or else -current"};
    const Session session = shell_session(command.reading());
    if (current) return cli::print(session.temp_dir().native() + '\n');
    const int number = parse_within(*index, 1, INT_MAX, "INDEX");
    cli::print(fmt::format("The temporary directory for data base index {} is:\n{}\n", number,
                           session.temp_dir(number).native()));
  });
}
