#include "cli/question.h"
#include "cmd/mrds/multics.h"
#include "mrds/create.h"

using namespace reliquary;
using namespace reliquary::mrds;

int main(int argc, char** argv) {
  MulticsCommand command{"create_mrds_dsm",
                         "Create a submodel, a view of part of a data base, from its source",
                         "create_mrds_dsm payroll.cmdsm staff -install -acl @payroll"};
  const auto& source =
      command.argument("SOURCE", "the data submodel source, with or without its .cmdsm");
  const auto& path = command.argument("DB", "the data base");
  const auto& force = command.flag("--force,--fc", "replace a submodel of that name without asking",
                                   "--no_force,--nfc");
  const auto& install = command.flag("--install,--ins", "keep it in the data base, as a secure one",
                                     "--no_install,--nins");
  const auto& list = command.flag("--list,--ls", "write a listing, NAME.list", "--no_list,--nls");
  const auto& readers =
      command.list("--acl", "USER|@GROUP", "who may open it, once installed (anyone)");
  command.require("--acl", {"--install"});
  const auto& options = command.writing();

  return command.run(argc, argv, [&] {
    const auto may_replace = [&](const base::Path& old) {
      return force ||
             cli::confirm(fmt::format("{} already exists. Replace it?", old.native()), "-force");
    };
    if (const auto made =
            create_submodel({source, path, install, list, readers, may_replace}, options))
      command.note(fmt::format("created {}", made->native()));
  });
}
