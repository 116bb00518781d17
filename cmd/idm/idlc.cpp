#include "base/output_file.h"
#include "cmd/idm/connecting.h"
#include "cmd/idm/embedding.h"

using namespace reliquary;
using base::Error;
using base::Fault;

int main(int argc, char** argv) {
  cli::Command command{"idlc", "Turn a C program with embedded IDL into plain C",
                       "idlc report.idc -o report.c && cc report.c -lreliquary_idm"};
  const auto& path = command.argument("FILE", "the program, with IDL on lines that start with $");
  const auto& output = command.option("-o,--output", "FILE", "where the C goes (standard output)");
  const auto& database =
      command.option("--database", "DB", "the database that is to hold its programs");
  const idm::Connecting connecting{command};
  command.require("--connect", {"--database"});
  const auto& options = command.writing();
  return command.run(argc, argv, [&] {
    base::File file = base::File::input(path);
    if (output && base::is_same_file(file, *output))
      throw Error{Fault::usage, "the output would replace {}", path};
    base::Source source{base::TextInput{std::move(file)}};
    idm::Embedding embedding{source};
    base::OutputFile out{output.value_or("-")};
    if (const base::Place place = embedding.first_program()) {
      if (!database)
        throw Error{Fault::refused, "a program is kept in a database; name it with --database"}.at(
            place);
      embedding.store(*connecting.open(database, options, {}));
    } else if (database) {
      throw Error{Fault::usage, "{} has no program line, so there is nothing to keep in a database",
                  path};
    }
    out.write(embedding.translation());
    out.commit();
  });
}
