#include "cmd/image/calls.h"

using namespace reliquary;
using image::Calls;

int main(int argc, char** argv) {
  cli::Command command{"dbcall",
                       "Call TurboIMAGE's intrinsics from a prompt or a script.\n" + Calls::help(),
                       "dbcall ORDERS -e 'find SALES 1 ACCOUNT 1001; repeat get SALES 5'"};
  const auto& name = command.option("DB", "", "the database to open first");
  const auto& mode = command.parsed(
      "--mode", "N", "the mode to open it in (1, or 5 if it cannot be written)", cli::parse_count);
  std::vector<std::pair<std::string, bool>> scripts;  // With whether each is a file.
  command.add({"-e", "CALLS", "calls to make", cli::Parameter::Count::any,
               [&](const std::string& text) { scripts.emplace_back(text, false); }});
  command.add({"-f", "FILE", "a file of calls (standard input)", cli::Parameter::Count::any,
               [&](const std::string& path) { scripts.emplace_back(path, true); }});
  const auto& json = command.flag("--json", "print each result as a JSON object");
  const auto& goes_on =
      command.flag("--keep-going", "print a call's error as its result, and go on");
  command.require("--mode", {"DB"});
  const auto& options = command.writing();
  return command.run(argc, argv, [&] {
    Calls calls{command, options, json, goes_on};
    if (name) calls.open_first(*name, mode);
    if (scripts.empty()) scripts.emplace_back("-", true);
    for (const auto& [script, is_file] : scripts)
      is_file ? calls.run_file(script) : calls.run_line(script);
    calls.finish();
  });
}
