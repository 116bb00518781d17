#include "store/claims.h"

#include <future>

#include "store/directory.h"
#include "support/support.h"

namespace reliquary::testing {
namespace {

using namespace std::chrono_literals;

TEST_CASE("no claim is granted under a commit, not even a database's first", "[store]") {
  const Scratch scratch;
  const store::Draft draft{scratch / "t.db", store::Replace::never};
  const auto store = store::create(draft.path());
  const store::ClaimsFile claims{draft.path()};
  for (const std::string name : {"first", "second"}) {
    auto commit = claims.admit({}, {});
    auto change = std::async(std::launch::async, [&] {
      claims.change([&](store::Claims& all) { all.locked_by = name; });
    });
    CHECK(change.wait_for(100ms) == std::future_status::timeout);
    commit.reset();
    change.get();
    CHECK(claims.read().locked_by == name);
    claims.reset();
  }
}

}  // namespace
}  // namespace reliquary::testing
