#include "cli/progress_line.h"
#include "support/support.h"

namespace reliquary::testing {
namespace {

TEST_CASE("progress estimates the time left from the pace so far", "[cli]") {
  using std::chrono::seconds;
  CHECK(cli::progress_text("loading", 0.25, seconds{10}) == "loading: 25%, about 30 s left");
  CHECK(cli::progress_text("backups/log.tar", 0.1, seconds{60}) ==
        "log.tar: 10%, about 9 min left");
  CHECK(cli::progress_text("loading", 0, seconds{10}) == "loading: 0%");
}

}  // namespace
}  // namespace reliquary::testing
