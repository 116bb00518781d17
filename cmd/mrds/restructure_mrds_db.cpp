#include "cmd/mrds/restructure_requests.h"

using namespace reliquary;
using namespace reliquary::mrds;

constexpr const char* kSelections =
    R"(A selection expression says which tuples and attributes create_relation is to copy.
A * follows each attribute of the new key.

Example:
  crr heavy -se "-range (p part) -select p.part_no* p.name -where p.weight > .V." 100

More: man 7 mrds)";

int main(int argc, char** argv) {
  MulticsCommand command{"restructure_mrds_db",
                         "Change a data base's domains, attributes, relations and indexes",
                         "restructure_mrds_db shop -request 'create_index part color; quit'"};
  Restructurer restructurer{command.writing()};
  const auto make_ready = restructurer.add_readying(command);
  const auto& request =
      command.option("--request,--rq", "LINE", "requests to run before those of standard input");
  std::string prompt = "rmdb: ";
  command.add({"--prompt,--pmt", "TEXT", "the prompt at a terminal (rmdb:)",
               cli::Parameter::Count::optional,
               [&](const std::string& text) { prompt = text + ' '; }});
  command.choice<std::string>("--no_prompt,--npmt", "have none", prompt, "");
  bool abbreviates = false;
  std::optional<std::string> profile;
  command.choice("--abbrev,--ab", "expand abbreviations", abbreviates, true);
  command.choice("--no_abbrev,--nab", "do not (the default)", abbreviates, false);
  command.add({"--profile,--pf", "PATH", "the file of abbreviations",
               cli::Parameter::Count::optional, [&](const std::string& path) {
                 profile = path;
                 abbreviates = true;
               }});
  add_temp_dir(command);

  return command.run(argc, argv, [&] {
    Subsystem subsystem{command,
                        "rmdb",
                        "restructure_mrds_db",
                        restructurer.requests(),
                        {{"mrds.selection_expressions", kSelections}}};
    if (abbreviates) subsystem.profile = subsystem.last_profile = locate_profile(profile);
    make_ready(subsystem);
    if (request) subsystem.run_typed(*request);
    subsystem.listen(prompt);
  });
}
