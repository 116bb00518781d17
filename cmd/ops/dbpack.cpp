#include "cli/command.h"
#include "table/pack.h"

using namespace reliquary;

int main(int argc, char** argv) {
  cli::Command command{"dbpack", "Give a database's free space back", "dbpack shop"};
  const auto& path = command.database();
  const auto& options = command.writing();
  return command.run(argc, argv, [&] {
    store::require_database(path);
    const base::Path directory = std::filesystem::canonical(path);
    const std::uint64_t before = store::size_of(directory);
    table::pack(path, options);
    command.note(fmt::format("packed {} from {} to {} bytes", path.native(), before,
                             store::size_of(directory)));
  });
}
