#include "cmd/prime/compilers.h"

using namespace reliquary;

int main(int argc, char** argv) {
  cli::Command command{"fdml", "Turn a Fortran program with Prime's DML into plain Fortran",
                       "fdml cost.fdml -o cost.f && gfortran cost.f -lreliquary_prime"};
  return prime::preprocess(command, prime::Language::fortran, argc, argv, prime::translate_fortran);
}
