#include "query/pattern.h"

#include <fnmatch.h>
#include <rapidcheck.h>

#include "support/support.h"

namespace reliquary::testing {
namespace {

TEST_CASE("patterns agree with fnmatch", "[query]") {
  CHECK(rc::check([] {
    const auto joined = [](const Texts& pieces) {
      const auto chosen =
          *rc::gen::scale(0.08, rc::gen::container<Texts>(rc::gen::elementOf(pieces)));
      return fmt::format("{}", fmt::join(chosen, ""));
    };
    const std::string pattern = joined({"a", "b", "*", "*", "?", "[a-b]", "[c*]", "\\*"});
    for (int attempt = 0; attempt < 20; ++attempt) {
      const std::string text = joined({"a", "b", "c", "*"});
      RC_ASSERT(query::Pattern{pattern}.matches(text) ==
                (::fnmatch(pattern.c_str(), text.c_str(), 0) == 0));
    }
  }));
}

TEST_CASE("a pattern counts characters, not bytes", "[query]") {
  CHECK(query::Pattern{"?[å-ø]"}.matches("日æ"));
  CHECK_FALSE(query::Pattern{"??"}.matches("æ"));
}

TEST_CASE("many stars do not take exponential time", "[query]") {
  std::string pattern;
  for (int star = 0; star < 200; ++star) pattern += "*a?";
  CHECK_FALSE(query::Pattern{pattern + "b"}.matches(std::string(5000, 'a')));
}

}  // namespace
}  // namespace reliquary::testing
