#include "base/time.h"

#include <cstdlib>

#include "support/support.h"

namespace reliquary::testing {
namespace {

std::string in_utc(const char* zone, std::string_view text) {
  ::setenv("TZ", zone, 1);
  return base::format_moment(base::parse_moment(text));
}

TEST_CASE("a time is local unless it has an offset", "[base]") {
  CHECK(in_utc("Europe/Copenhagen", "2026-01-15 12:00") == "2026-01-15T11:00:00.000000Z");
  CHECK(in_utc("Europe/Copenhagen", "2026-07-15T12:00:00") == "2026-07-15T10:00:00.000000Z");
  CHECK(in_utc("America/New_York", "2026-01-15") == "2026-01-15T05:00:00.000000Z");
  CHECK(in_utc("America/New_York", "2026-01-15T12:00:00.25Z") == "2026-01-15T12:00:00.250000Z");
  CHECK(in_utc("UTC", "2026-01-15 00:10:00 +05:30") == "2026-01-14T18:40:00.000000Z");
  CHECK(in_utc("UTC", "20260115T120000-0800") == "2026-01-15T20:00:00.000000Z");
  CHECK(in_utc("UTC", "2026-01-15T12:00:00,123456789+00:00") == "2026-01-15T12:00:00.123456Z");
}

TEST_CASE("a local time that the clocks skip or repeat is refused", "[base]") {
  CHECK_THAT(failure_of([] { in_utc("Europe/Copenhagen", "2026-03-29 02:30"); }), Contains("skip"));
  CHECK_THAT(failure_of([] { in_utc("Europe/Copenhagen", "2026-10-25 02:30"); }),
             Contains("twice"));
}

TEST_CASE("what is not a time is refused", "[base]") {
  const char* text =
      GENERATE("", "noon", "2026-02-30", "2026-01-15 24:00", "15/01/2026", "2026-01-15 12:00+5");
  CHECK_THAT(failure_of([&] { in_utc("UTC", text); }), Contains("is not a time"));
}

}  // namespace
}  // namespace reliquary::testing
