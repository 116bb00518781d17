#include "cli/command.h"
#include "mrds/create.h"

using namespace reliquary;

int main(int argc, char** argv) {
  cli::Command command{"create_mrds_db", "Create an empty data base from an MRDS data model source",
                       "create_mrds_db library.cmdb -list"};
  command.accept_multics_options();
  const auto& source =
      command.argument("SOURCE", "the data model source, with or without its .cmdb");
  const auto& database = command.option("DB", "", "the data base to make (named after the source)");
  const auto& force =
      command.flag("--force,--fc", "replace the data base if there is one", "--no_force,--nfc");
  const auto& list = command.flag("--list,--ls", "write a listing, NAME.list", "--no_list,--nls");
  command.flag("--vfile,--vf,--no_secure", "the defaults");
  return command.run(argc, argv, [&] {
    const base::Path directory =
        mrds::create_data_base({source, database, force, list}, command.reading());
    command.note(fmt::format("created {}", directory.native()));
  });
}
