#include "cmd/mrds/calls.h"

using namespace reliquary;
using namespace reliquary::mrds;

int main(int argc, char** argv) {
  MulticsCommand command{"transaction",
                         "Run requests of mrds_call as one transaction, or show your transactions",
                         "transaction execute 'mrc store 1 part 7 bolt; mrc store 1 part 8 nut'"};
  const auto& words = command.list(
      "OPERATION", "", "execute or status, and its arguments; -help after it lists them",
      cli::Parameter::Count::rest);
  return command.run(argc, argv, [&] {
    Calls calls{command, nullptr};
    calls.conclude([&] { calls.run_transaction(words); });
  });
}
