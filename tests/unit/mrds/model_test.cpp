#include "mrds/model.h"
#include "mrds/create.h"
#include "support/idl.h"

namespace reliquary::testing {
namespace {

mrds::Model compile(std::string_view text) {
  base::Source source{"m.cmdb", text};
  return mrds::parse_model(source);
}

TEST_CASE("declarations take PL/I's defaults, in any order of words", "[mrds]") {
  const auto [written, full, type] =
      GENERATE(Catch::Generators::table<std::string, std::string, std::string>({
          {"bit", "bit (1) nonvarying unaligned", "bit(1)"},
          {"char (64) var", "character (64) varying aligned", "vc64"},
          {"aligned character(4096) nonvarying", "character (4096) nonvarying aligned", "c4096"},
          {"fixed", "real fixed binary (17,0) aligned", "fixed bin(17)"},
          {"bin(71) fixed unal", "real fixed binary (71,0) unaligned", "fixed bin(71)"},
          {"fixed bin (35, 4)", "real fixed binary (35,4) aligned", "fixed bin(35,4)"},
          {"dec", "real fixed decimal (7,0) aligned", "bcd7"},
          {"real fixed decimal precision (59, -2)", "real fixed decimal (59,-2) aligned",
           "decimal(59,-2)"},
          {"float", "real float binary (27) aligned", "f8"},
          {"floating dec", "real float decimal (10) aligned", "bcdflt10"},
          {"cplx float bin(63)", "complex float binary (63) aligned", "complex bcdflt21"},
      }));
  const mrds::Declaration declaration =
      compile(fmt::format("dom: a {}; rel: b(a*);", written)).domains.at(0).declaration;
  CHECK(declaration.text() == full);
  CHECK(declaration.type().name() == type);
}

TEST_CASE("domain options are kept under each of their names", "[mrds]") {
  const mrds::Model model = compile(
      "domain: d fixed -chkp >p>ok$a -encode_procedure >p>in/* note */ -decode_dcl char(9) -decp "
      ">p>out, e bit;"
      "attr: first-name d; relation: r (first-name* e);");
  CHECK(model.domains.at(0).options() == Texts{"-check_proc >p>ok$a", "-encode_proc >p>in",
                                               "-decode_proc >p>out",
                                               "-decode_dcl character (9) nonvarying unaligned"});
  CHECK(model.attributes.at(2).name == "first-name");
}

TEST_CASE("every error in a source is reported with its line", "[mrds]") {
  const std::string report = failure_of([] {
    compile(
        "domain: a chr(3),\n"
        "  b fixed dec(60, 2),\n"
        "  c char(3) bin, c bit,\n"
        "  d float(9, 2) -check_proc >a>b,\n"
        "  e bit -chek >a>b\n"
        "attribute: f nowhere;\n"
        "relation: r (a b), s (a* a zz),\n"
        "  t (a*, b), dbc (a*);\n"
        "index: s (b), u (a);\n"
        "domain: g bit;");
  });
  for (const char* expected :
       {"1:11: \"chr\" is not a word of a declaration; did you mean \"char\"?",
        "2:15: the precision must be from 1 to 59", "3:13: bin does not apply to a string",
        "3:18: there is already a domain named \"c\"", "4:14: only a fixed number has a scale",
        "5:10: there is no domain option", "6:14: there is no domain \"nowhere\"",
        "7:11: r has no key", "7:26: a is already in s", "7:28: there is no attribute \"zz\"",
        "8:8: these attributes are separated by blanks", "8:14: the name dbc is reserved",
        "9:11: s has no attribute \"b\"", "9:15: there is no relation \"u\"",
        "10:1: the statements are", "15 errors"}) {
    CHECK_THAT(report, Contains(expected));
  }
  CHECK_THAT(failure_of([] { compile("dom: a bit;"); }), Contains("no relation statement"));
  CHECK_THAT(failure_of([] { compile("dom: a bit; rel: r (a*)"); }),
             Contains("found the end of the input"));
  CHECK_THAT(failure_of([] { compile("dom: a bit; /* open"); }),
             Contains("1:13: this comment is never closed"));
}

TEST_CASE("a model's rules hold when IDL writes to it", "[mrds]") {
  const Scratch scratch;
  const base::Path source =
      scratch.write("m.cmdb",
                    "dom: name char(8) var, n fixed bin(17), when fixed -check_proc >lib>valid, z "
                    "complex float, flags bit(4);"
                    "rel: r (name* n* z flags), checked (n* when); index: r (n);");
  Idl idl{mrds::create_data_base({source, scratch / "m"}, {"test"})};
  CHECK(
      idl.run("append r (name = 'a ', n = 131071, z = '1-2.5i', flags = '01') retrieve (r.all)") ==
      Texts{"a |131071|1-2.5i|0100"});
  CHECK_THAT(idl.failure("append r (name = 'a', n = 131071)"), Contains("duplicate key"));
  CHECK_THAT(idl.failure("replace r (n = r.n + 1)"), Contains("out of range for fixed bin(17)"));
  CHECK_THAT(idl.failure("replace r (n = missing)"), Contains("must have a value"));
  CHECK_THAT(idl.failure("destroy index on r (name, n)"), Contains("is the key of r"));
  CHECK_THAT(idl.failure("create clustered index on r (flags) append r (name = 'a', n = 131071)"),
             Contains("duplicate key"));
  CHECK_THAT(idl.failure("append checked (n = 1)"),
             Contains("the procedure valid is not available"));
}

}  // namespace
}  // namespace reliquary::testing
