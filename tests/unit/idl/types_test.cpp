#include "support/idl.h"

// BCD, its exceptions, and EBCDIC: sections 3.11 and 3.12 of the manual.

namespace reliquary::testing {
namespace {

TEST_CASE_METHOD(NewIdl, "an exception is an error until its option is set", "[idl]") {
  const auto [option, expression, error, excused] =
      GENERATE(Catch::Generators::table<std::string, std::string, std::string, std::string>(
          {{"overflow", "bcd(3, '12345')", "out of range", "999"},
           {"3", "bcd(3, '-12345')", "out of range", "-999"},
           {"3", "int1(200)", "out of range", "127"},
           {"3", "int1(-129)", "out of range", "-128"},
           {"3", "9223372036854775807 * 2", "overflow", "9223372036854775807"},
           {"divzero", "int2(-1 / 0 / 1000000000000000)", "division by zero", "-9223"},
           {"underflow", "bcdflt(5, '1e-1000') * bcdflt(5, '1e-1000')", "out of range", "0"}}));
  CHECK_THAT(failure("retrieve (x = " + expression + ')'), Contains(error));
  run("set " + option);
  CHECK(value(expression) == excused);
}

TEST_CASE_METHOD(NewIdl, "a sum overflows as other arithmetic does", "[idl]") {
  run("create t (a = i8) append t (a = 9223372036854775807) append t (a = 1)");
  CHECK_THAT(failure("retrieve (x = sum(t.a))"), Contains("out of range"));
  run("set overflow");
  CHECK(value("sum(t.a)") == "9223372036854775807");
}

TEST_CASE_METHOD(NewIdl, "rounding is to even, and an error only when asked", "[idl]") {
  CHECK(value("bcdflt(3, '1.125')") == "1.12");
  CHECK(value("bcdflt(3, '1.135')") == "1.14");
  CHECK(value("bcdflt(3, 2) / 3") == "0." + std::string(30, '6') + '7');
  run("set inexact");
  CHECK(value("bcdflt(3, 1) / 8") == "0.125");
  CHECK_THAT(failure("retrieve (x = bcdflt(3, 2) / 3)"), Contains("inexact"));
  CHECK(failure("retrieve (x = bcdflt(3, '1.125'))") != "no error");
  CHECK_THAT(failure("set overflwo"), Contains("overflow"));
}

TEST_CASE_METHOD(NewIdl, "with the option duplicate, a unique index drops what clashes", "[idl]") {
  run("create t (a = i4) create unique index t (a) append t (a = 1) set duplicate append t (a = "
      "1)");
  CHECK(done.duplicates == 1);
  CHECK(run("print t") == Texts{"1"});
}

TEST_CASE_METHOD(NewIdl, "binary gives an integer's bytes, high first", "[idl]") {
  CHECK(value("binary(int2(258))") == "0102");
  CHECK(value("int4(binary(int4(-2)))") == "-2");
  CHECK(value("string(0, binary('ab'))") == "ab");
}

TEST_CASE_METHOD(NewIdl, "EBCDIC has lower case, then upper case, then digits", "[idl]") {
  run(fmt::format("create database '{0}' with ebcdic open '{0}'", (*this / "ibm").native()));
  run("create t (c = c5) append t (c = '1') append t (c = 'B') append t (c = 'z')");
  if (GENERATE(true, false)) run("create index on t (c)");
  CHECK(run("retrieve (t.c) order by c") == Texts{"z", "B", "1"});
  CHECK(set("retrieve (t.c) where t.c > 'A'") == Texts{"1", "B"});
  CHECK(run("retrieve (a = min(t.c), z = max(t.c))") == Texts{"z|1"});
}

}  // namespace
}  // namespace reliquary::testing
