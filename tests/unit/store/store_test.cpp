#include "store/store.h"

#include <fcntl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "support/support.h"

namespace reliquary::testing {
namespace {

using namespace std::chrono_literals;

void put(store::Store& store, std::string_view key, std::string_view value) {
  const auto writer = store.write(1s, "test");
  writer->put(key, value);
  writer->commit();
}

TEST_CASE("there is room for more than LMDB's default of 126 readers", "[store]") {
  const Scratch scratch;
  const auto store = store::create(scratch / ".");
  put(*store, "k", "v");
  std::vector<std::unique_ptr<store::Reader>> readers(500);
  for (auto& reader : readers) reader = store->read();
  CHECK(readers.back()->get("k") == "v");
}

TEST_CASE("a reader that died does not make the file grow", "[store]") {
  const Scratch scratch;
  store::create(scratch / ".");
  std::array<int, 2> ready{};
  REQUIRE(::pipe(ready.data()) == 0);
  // LMDB clears its table of readers when the first process opens it, so one must stay throughout.
  const auto spawn = [&](bool stays) {
    const pid_t child = ::fork();
    if (child != 0) return child;
    const auto store = store::open(scratch / ".");
    const auto reader = stays ? nullptr : store->read();
    if (::write(ready[1], "x", 1) == 1 && stays) ::pause();
    ::_exit(0);
  };
  char byte = 0;
  const pid_t stayer = spawn(true);
  REQUIRE(::read(ready[0], &byte, 1) == 1);
  ::waitpid(spawn(false), nullptr, 0);

  const auto store = store::open(scratch / ".");
  for (int round = 0; round < 100; ++round) put(*store, "k", std::string(100'000, 'x'));
  ::kill(stayer, SIGKILL);
  ::waitpid(stayer, nullptr, 0);
  CHECK(std::filesystem::file_size(scratch / "data.mdb") < 1'000'000);
}

TEST_CASE("a store that has gone back to an older commit is refused", "[store]") {
  const Scratch scratch;
  put(*store::create(scratch / "."), "k", "old");
  const std::string older = scratch.read("data.mdb");
  put(*store::open(scratch / "."), "k", "new");
  // Put back the two meta pages alone, as if the newer had been damaged.
  base::File::open(scratch / "data.mdb", O_WRONLY)
      .write(older.substr(0, 2 * static_cast<std::size_t>(::getpagesize())));
  CHECK_THAT(failure_of([&] { store::open(scratch / ".")->read(); }),
             Contains("lost its latest commit"));
}

}  // namespace
}  // namespace reliquary::testing
