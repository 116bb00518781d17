#include "base/conveyor.h"
#include "base/read_ahead.h"
#include "support/support.h"

namespace reliquary::testing {
namespace {

TEST_CASE("a conveyor gives its items in order, and an error in its turn", "[base]") {
  int made = 0;
  base::Conveyor<int> squares{[&](int& it) { return (it = ++made) < 1000; },
                              [](int& it) {
                                if (it == 500) throw base::Error{base::Fault::limit, "too large"};
                                it *= it;
                              }};
  for (int number = 1; number < 500; ++number) REQUIRE(*squares.next() == number * number);
  CHECK_THAT(failure_of([&] { squares.next(); }), Contains("too large"));
}

TEST_CASE("what is read ahead comes in order, and can be abandoned", "[base]") {
  int made = 0;
  base::ReadAhead<int> numbers{[&] { return std::optional{++made}; }};
  for (int number = 1; number < 500; ++number) REQUIRE(numbers.next() == number);
}

}  // namespace

}  // namespace reliquary::testing
