#include <rapidcheck.h>

#include <cmath>
#include <numeric>

#include "support/support.h"
#include "value/key.h"
#include "value/number.h"
#include "value/sort.h"

namespace reliquary::testing {
namespace {

using value::Column;

template <class T>
void push(Column& column, const std::optional<T>& given) {
  given ? column.push(*given) : column.push_missing();
}

template <class T>
std::string key_of(const std::optional<T>& given, value::Filler filler = {}) {
  Column column{std::is_same_v<T, std::string> ? value::Layout::strings : value::Layout::words};
  push(column, given);
  base::Bytes key;
  value::append_key(key, column, 0, filler);
  return std::string{view(key)};
}

template <class T>
std::optional<T> perhaps(T given) {
  return *rc::gen::inRange(0, 8) == 0 ? std::nullopt : std::optional{std::move(given)};
}

/// Mostly alike, and full of the bytes that the encoding treats specially.
std::string awkward_string() {
  return *rc::gen::scale(
      0.1, rc::gen::container<std::string>(rc::gen::element('\0', '\1', '\2', ' ', 'a', '\xFF')));
}

std::string without_blanks(std::string text) { return text.erase(text.find_last_not_of(' ') + 1); }

TEST_CASE("keys of words are in the order of the words", "[value]") {
  CHECK(rc::check([](std::int64_t a, std::int64_t b) {
    const auto x = perhaps(a);
    const auto y = perhaps(b);
    RC_ASSERT((key_of(x) < key_of(y)) == (x < y));
    RC_ASSERT((key_of(x) == key_of(y)) == (x == y));
  }));
  const std::vector<std::int64_t> edges{INT64_MIN, -65537, -65536, -257, -256, -2,
                                        -1,        0,      1,      255,  256,  INT64_MAX};
  CHECK(std::ranges::is_sorted(edges, std::less_equal{},
                               [](std::int64_t word) { return key_of(std::optional{word}); }));
}

TEST_CASE("keys of reals are in the order of the reals", "[value]") {
  CHECK(rc::check([](std::uint64_t a, std::uint64_t b) {
    const auto x = std::bit_cast<double>(a * 0x9E3779B97F4A7C15U);
    const auto y = std::bit_cast<double>(b * 0x9E3779B97F4A7C15U);
    RC_PRE(std::isfinite(x) && std::isfinite(y));
    RC_ASSERT(value::word_to_real(value::real_to_word(x)) == x);
    RC_ASSERT((key_of(std::optional{value::real_to_word(x)}) <
               key_of(std::optional{value::real_to_word(y)})) == (x < y));
  }));
  CHECK(value::real_to_word(-0.0) == value::real_to_word(0.0));
}

TEST_CASE("keys of wide decimals are in the order of the numbers", "[value]") {
  CHECK(rc::check([](std::int32_t a, std::int32_t b) {
    const auto key_and_value = [](std::int32_t digits) {
      const int scale = *rc::gen::inRange(0, 10);
      base::Bytes bytes;
      value::Decimal::from_scaled(digits, scale).encode(bytes);
      return std::pair{key_of(std::optional{std::string{view(bytes)}}),
                       digits * value::power_of_ten(9 - scale)};
    };
    const auto x = key_and_value(a);
    const auto y = key_and_value(b);
    RC_ASSERT((x.first < y.first) == (x.second < y.second));
    RC_ASSERT((x.first == y.first) == (x.second == y.second));
  }));
}

TEST_CASE("keys of several values are in the order of the tuples, but for trailing blanks",
          "[value]") {
  CHECK(rc::check([] {
    const auto key_and_tuple = [] {
      const auto text = perhaps(awkward_string());
      const auto bytes = perhaps(awkward_string());
      const auto word = perhaps(*rc::gen::arbitrary<std::int64_t>());
      return std::pair{
          key_of(text, ' ') + key_of(bytes) + key_of(word),
          std::tuple{text ? std::optional{without_blanks(*text)} : std::nullopt, bytes, word}};
    };
    const auto x = key_and_tuple();
    const auto y = key_and_tuple();
    RC_ASSERT((x.first < y.first) == (x.second < y.second));
    RC_ASSERT((x.first == y.first) == (x.second == y.second));
  }));
}

TEST_CASE("sorting agrees with a stable sort of the values", "[value]") {
  const unsigned seed = GENERATE(range(0U, 12U));
  Random random{seed};
  const bool descending = random.one_in(2);
  std::vector<std::pair<std::optional<std::string>, std::optional<std::int64_t>>> rows(
      seed == 0 ? 150000 : random.pick<std::size_t>({0, 1, 40, 5000}));
  Column texts{value::Layout::strings};
  Column words;
  for (auto& [text, word] : rows) {
    if (!random.one_in(9))
      text = std::string(random.below(3) * 7, 'x') +
             random.pick<std::string>({"", "a", "b ", "b", {'\0'}});
    if (!random.one_in(9))
      word = random.between(-3, 3) * random.pick<std::int64_t>({1, 70000, INT64_MAX / 3});
    push(texts, text);
    push(words, word);
    if (text) text = without_blanks(*text);
  }
  std::vector<std::uint32_t> expected(rows.size());
  std::iota(expected.begin(), expected.end(), 0U);
  std::ranges::stable_sort(expected, [&](std::uint32_t a, std::uint32_t b) {
    if (rows[a].first == rows[b].first) return rows[a].second < rows[b].second;
    return (rows[a].first < rows[b].first) != descending;
  });
  const auto order = value::sort_order(
      std::array{value::SortColumn{&texts, ' ', descending}, value::SortColumn{&words}});
  CHECK(std::ranges::equal(order, expected));
}

}  // namespace
}  // namespace reliquary::testing
