#include "cmd/prime/compilers.h"

using namespace reliquary;
using prime::SourceFormat;

int main(int argc, char** argv) {
  cli::Command command{"cdml", "Turn a COBOL program with Prime's DML into plain COBOL",
                       "cdml load.cdml -o load.cob && cobc -x load.cob -lreliquary_prime"};
  const auto& is_free = command.flag("--free", "FILE is in free format");
  return prime::preprocess(
      command, prime::Language::cobol, argc, argv, [&](prime::HostProgram& program) {
        return translate_cobol(program, is_free ? SourceFormat::free : SourceFormat::fixed);
      });
}
