#include "cmd/mrds/multics.h"
#include "mrds/submodel_report.h"

using namespace reliquary;
using namespace reliquary::mrds;

int main(int argc, char** argv) {
  MulticsCommand command{"display_mrds_db_access",
                         "Show what you may do to the relations and attributes of a view",
                         "display_mrds_db_access payroll.dsm -brief"};
  const auto& path = command.argument("PATH", "the data base, or a submodel");
  const auto& brief = command.flag("--brief,--bf", "show only the effective access", "--long,--lg");
  const auto& relations = command.words("--relation", "NAME...", "show only these");

  return command.run(argc, argv, [&] {
    cli::print(
        describe_access(open_view(path, command.reading()), relations.value_or(Words{}), brief));
  });
}
