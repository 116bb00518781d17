#include "base/bytes.h"
#include "support/importing.h"

namespace reliquary::testing {
namespace {

using exchange::CobolDialect;

struct Cobol : Importing {
  exchange::Dialect dialect(std::string_view copybook, std::string encoding = {},
                            CobolDialect cobol = {}) {
    cobol.copybook = write("book.cpy", copybook);
    return {.encoding = std::move(encoding), .cobol = std::move(cobol)};
  }
};

std::string bytes(std::string_view hex) { return base::from_hex(hex).value(); }

TEST_CASE_METHOD(Cobol, "each usage is read from its bytes, and written back to them",
                 "[exchange]") {
  const auto [clauses, encoding, hex, shown] =
      GENERATE(Catch::Generators::table<std::string, std::string, std::string, std::string>(
          {{"PIC X(4)", "ebcdic", "c1815140", "Aaé"},
           {"PIC X(3)", "roman-8", "d8c520", "Äé"},
           {"PIC S9(3)", "ebcdic", "f1f2d3", "-123"},
           {"PIC S99V9", "ebcdic", "f1f2c3", "12.3"},
           {"PIC S9(3)", "roman-8", "31324c", "-123"},
           {"PIC S9(3)", "roman-8", "31327b", "120"},
           {"PIC S9(3)", "", "313273", "-123"},
           {"PIC S999 SIGN LEADING", "ebcdic", "d1f2f3", "-123"},
           {"PIC S99 SIGN IS LEADING SEPARATE CHARACTER", "ebcdic", "60f1f2", "-12"},
           {"PIC S99 TRAILING SEPARATE", "", "31322b", "12"},
           {"PIC S9(3)V99 COMP-3", "", "12345d", "-123.45"},
           {"PIC 9(4) USAGE IS PACKED-DECIMAL", "", "01234f", "1234"},
           {"PIC 99PP", "", "3132", "1200"},
           {"PIC VPP99", "", "3132", "0.0012"},
           {"PIC S9(4) COMP", "", "fffe", "-2"},
           {"PIC 9(7)V99 BINARY", "", "00003039", "123.45"},
           {"PIC 9(18) COMP-5", "ebcdic", "ffffffffffffffff", "18446744073709551615"},
           {"COMP-1", "ebcdic", "c276a000", "-118.625"},
           {"COMP-2", "ebcdic", "4080000000000000", "0.5"},
           {"PIC ZZ9.99-", "", "2031322e35302d", " 12.50-"},
           {"PIC 99 BLANK WHEN ZERO", "", "2020", "0"}}));
  CAPTURE(clauses, hex);
  const exchange::Dialect book = dialect("01 R. 05 A " + clauses + " .", encoding);
  import("t", bytes(hex), true, book);
  CHECK(run("print t") == Texts{shown});
  CHECK(base::to_hex(exported({.table = "t", .dialect = book})) == hex);
}

TEST_CASE_METHOD(Cobol, "groups, OCCURS, FILLER, SYNC and REDEFINES decide where items lie",
                 "[exchange]") {
  const std::string copybook =
      "000100* A comment, with a period. And PIC X.\n"
      "000200 01  REC.\n"
      "000300     05  KIND PIC X VALUE 'a. b'.                                 IGNORED.\n"
      "000400         88  IS-A VALUES 'a' 'A'.\n"
      "000500     05  N PIC 9(4) COMP SYNC.\n"
      "000600     05  LINE-ITEM OCCURS 2 TIMES INDEXED BY I.\n"
      "000700         10  FILLER PIC X.\n"
      "000800         10  Q PIC 9 OCCURS 2.\n"
      "000900     05  WHOLE PIC X(2).\n"
      "001000     05  PARTS REDEFINES WHOLE.\n"
      "001100         10  KIND PIC 9. 10 PIC X.\n";
  const std::string record = "a?" + bytes("0100") + "-12-347x";
  import("t", record, true, dialect(copybook));
  import("u", record, true,
         dialect(copybook, "",
                 {.redefines = {"parts"}, .byte_order = CobolDialect::ByteOrder::little}));
  CHECK(exported("t", exchange::Format::csv) ==
        "KIND,N,Q_1_1,Q_1_2,Q_2_1,Q_2_2,WHOLE\na,256,1,2,3,4,7x\n");
  CHECK(exported("u", exchange::Format::csv) ==
        "KIND,N,Q_1_1,Q_1_2,Q_2_1,Q_2_2,PARTS-KIND\na,1,1,2,3,4,7\n");
}

TEST_CASE_METHOD(Cobol, "lines may have lost their trailing blanks", "[exchange]") {
  import("t", "12ab\r\n34\r\n  c\r\n", true, dialect("01 R. 05 N PIC 99. 05 S PIC XX."));
  CHECK(exported("t", exchange::Format::csv) == "N,S\n12,ab\n34,\n,c\n");
}

TEST_CASE_METHOD(Cobol, "a bad copybook or record is refused at its place", "[exchange]") {
  for (const auto& [copybook, hex, expected] : std::vector<std::array<std::string, 3>>{
           {"01 A PIC 9(3) COMP-3.", "123c12ac",
            "input: record 2, byte 1: A: the bytes 12ac are not packed"},
           {"01 A PIC 99.", "313233", "ends with 1 byte, after 1 record of 2 bytes"},
           {"01 A PIC 99.", "f1f2", "--encoding ebcdic"},
           {"01 A PIC 99.", "3172", "are not a number"},
           {"01 A PIC 9(3) COMP.", "7b00", "--byte-order"},
           {"01 A PIC 9(3) COMP-3.", "123d", "of this picture"},
           {"01 A PIC XX.", "61626364650a", "has a line end in it"},
           {"01 A PIC XX.", "000600006162", "descriptor"},
           {"01 A COMP-2.", "", "--byte-order"},
           {"01 A PIC 9(0).", "", "book.cpy:1:10: expected a number"},
           {"01 A PIC X", "", "found the end of the file"},
           {"01 R. 05 A. 05 B PIC X.", "", "book.cpy:1:10: this item needs a PICTURE"},
           {"01 R. 05 A PIC X. 05 B REDEFINES C PIC X.", "", "is not the item just before"},
           {"01 R. 05 A PIC X OCCURS 1 TO 5 DEPENDING ON N.", "", "varying length"},
           {"01 R. 05 G OCCURS 9999. 10 A PIC X OCCURS 99999.", "", "a record has at most"}}) {
    CHECK_THAT(failure_of([&, &copybook = copybook, &hex = hex] {
                 import("t", bytes(hex), true, dialect(copybook));
               }),
               Contains(expected));
  }
  import("t", "a\n100\n", true);
  CHECK_THAT(failure_of([&] { exported({.table = "t", .dialect = dialect("01 A PIC 99.")}); }),
             Contains("row 1: a: 100 does not fit"));
}

}  // namespace

}  // namespace reliquary::testing
