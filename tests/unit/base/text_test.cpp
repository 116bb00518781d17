#include "base/names.h"
#include "base/scanner.h"
#include "base/utf8.h"
#include "support/support.h"

namespace reliquary::testing {
namespace {

using namespace std::string_literals;

Texts lines_of(std::string_view bytes, const std::string& encoding = {}) {
  const Scratch scratch;
  base::Source source{base::TextInput{base::File::input(scratch.write("file", bytes)), encoding}};
  Texts lines;
  while (const auto line = source.next_line()) lines.push_back(line->text);
  return lines;
}

TEST_CASE("a source reads the same however it was saved", "[base]") {
  const Texts expected{"é", "", "b"};
  CHECK(lines_of("é\n\nb\n") == expected);
  CHECK(lines_of("é\r\n\r\nb") == expected);
  CHECK(lines_of("é\r\rb\r") == expected);
  CHECK(lines_of("\xEF\xBB\xBFé\n\nb") == expected);
  CHECK(lines_of("\xFF\xFE\xE9\0\n\0\n\0b\0"s) == expected);
  CHECK(lines_of("\xFE\xFF\0\xE9\0\n\0\n\0b"s) == expected);
  CHECK(lines_of("\xE9\0\n\0\n\0b\0"s) == expected);
  CHECK(lines_of("\xE9\n\nb", "WINDOWS-1252") == expected);
}

TEST_CASE("text that cannot be decoded is refused with its line", "[base]") {
  CHECK_THAT(failure_of([] { lines_of("a\ncaf\xE9\n"); }), Contains("file:2:4: this is not UTF-8"));
  CHECK_THAT(failure_of([] { lines_of("\xFF\xFE\x61\0\n\0b"s); }),
             Contains("file:2: this line is not valid UTF-16LE"));
  CHECK_THAT(failure_of([] { lines_of("\x1F\x8B\x08"); }), Contains("gzip"));
  CHECK_THAT(failure_of([] { lines_of("a", "LATIN1//IGNORE"); }), Contains("unknown encoding"));
}

TEST_CASE("UTF-8 excludes overlong forms, surrogates and what is past U+10FFFF", "[base]") {
  for (const char* bad :
       {"\xC0\x80", "\xE0\x9F\xBF", "\xED\xA0\x80", "\xF4\x90\x80\x80", "\x80", "\xE2\x82"}) {
    CHECK(base::find_invalid_utf8("ab"s + bad) == 2);
  }
  CHECK(base::find_invalid_utf8("a\xC2\x80\xEF\xBF\xBF\xF4\x8F\xBF\xBF") == std::string::npos);
}

TEST_CASE("an error shows its line with a caret under the place", "[base]") {
  base::Source source{"f", "one\n日本\t@ x"};
  const base::Lexicon lexicon;
  base::Scanner scanner{source, lexicon};
  CHECK(failure_of([&] { scanner.peek(2); }) ==
        "test: f:2:4: unexpected character \"@\"\n  日本 @ x\n       ^\n");
}

TEST_CASE("a name matches exactly, or else loosely if only one does", "[base]") {
  const base::Names names{"ORDER-NO", "total", "Total", "ship date"};
  CHECK(base::find_name(names, "order_no") == 0U);
  CHECK(base::find_name(names, "Total") == 2U);
  CHECK(base::find_name(names, "SHIP_DATE") == 3U);
  CHECK_FALSE(base::find_name(names, "TOTAL"));
  CHECK(base::suggest(names, "totla") == "; did you mean \"total\"?");
  CHECK(base::suggest(names, "weight").empty());
}

}  // namespace
}  // namespace reliquary::testing
