#include "cmd/prime/compilers.h"

using namespace reliquary;

int main(int argc, char** argv) {
  cli::Command command{"fsubs",
                       "Compile a Fortran subschema of a Prime schema, and list its work area",
                       "fsubs costing.fsubs"};
  return prime::compile_subschema(command, prime::Language::fortran, argc, argv);
}
