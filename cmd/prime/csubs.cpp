#include "cmd/prime/compilers.h"

using namespace reliquary;

int main(int argc, char** argv) {
  cli::Command command{"csubs",
                       "Compile a COBOL subschema of a Prime schema, and list its work area",
                       "csubs loading.csubs"};
  return prime::compile_subschema(command, prime::Language::cobol, argc, argv);
}
