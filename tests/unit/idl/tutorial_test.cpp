#include "support/inventory.h"

// The figures are those of the inventory in section 2 of the IDM's manual.

namespace reliquary::testing {
namespace {

TEST_CASE_METHOD(Inventory, "a join prices the parts of one product", "[idl]") {
  CHECK(set("retrieve (p.name, price = p.cost * pr.quan) where p.name = pr.part and pr.name = "
            "'TV'") == Texts{"antenna|323", "cabinet|2140", "picture tube|8000", "speaker|10450",
                             "transistor|750"});
}

TEST_CASE_METHOD(Inventory, "retrieve into makes a relation that can drive a replace", "[idl]") {
  CHECK(set("retrieve into wanted (p.name, amt = 3 * (p.min_amt - p.curr_amt)) where p.curr_amt < "
            "p.min_amt "
            "retrieve (wanted.all)") == Texts{"cabinet|24", "speaker|15", "tape reel|24"});
  CHECK(run("replace p (curr_amt = p.curr_amt + wanted.amt) where p.name = wanted.name "
            "retrieve (p.all) where p.name = 'cabinet'") == Texts{"cabinet|2140|40|56"});
  CHECK_THAT(failure("destroy wanted retrieve (wanted.all)"), Contains("no relation \"wanted\""));
}

TEST_CASE_METHOD(Inventory, "a scalar aggregate is a query of its own", "[idl]") {
  CHECK(value("count unique(pr.part)") == "6");
  CHECK(value("sum(p.cost)") == "16065");
  CHECK(value("sum(p.curr_amt * p.cost)") == "532574");
  CHECK(value("sum(p.curr_amt * p.cost where p.name != 'speaker')") == "428074");
  CHECK(value("avg(p.cost)") == "2677.5");
  CHECK(run("retrieve (p.name) order by cost:descending where p.cost > avg(p.cost)") ==
        Texts{"picture tube", "speaker"});
  CHECK(run("retrieve (a = sum(p.cost where 1 = 0), b = min(p.name where 1 = 0), c = any(p.name "
            "where 1 = 0))") == Texts{"0||0"});
  CHECK(value("once(p.cost where p.name = 'speaker')") == "5225");
  CHECK_THAT(failure("retrieve (x = once(p.cost))"), Contains("found 6"));
}

TEST_CASE_METHOD(Inventory, "a by-list is shared with the outer query", "[idl]") {
  CHECK(
      set("retrieve (p.name, worth = sum(p.cost * p.curr_amt by p.name)) where p.curr_amt > 30") ==
      Texts{"antenna|16150", "cabinet|68480", "picture tube|320000", "transistor|16250"});
  const std::string total = "sum(p.cost * pr.quan by pr.name where pr.part = p.name)";
  CHECK(set(fmt::format("retrieve (pr.name, total = {})", total)) ==
        Texts{"TV|21663", "radio|8288", "stereo|23540", "tape recorder|1654"});
  CHECK(value(fmt::format("avg({})", total)) == "13786.25");
  CHECK(set(fmt::format("retrieve (pr.name) where {0} > avg({0})", total)) ==
        Texts{"TV", "stereo"});
}

TEST_CASE_METHOD(Inventory, "a query ranges over groups unless it uses more of the variable",
                 "[idl]") {
  CHECK(set("retrieve (pr.name, n = count(pr.part by pr.name where pr.quan > 12))") ==
        Texts{"TV|1", "radio|0", "stereo|0", "tape recorder|1"});
  CHECK(run("retrieve (pr.part, n = count(pr.part by pr.name))").size() == 14);
}

TEST_CASE_METHOD(Inventory, "two variables compare a relation with itself", "[idl]") {
  CHECK(
      set("range of q is parts retrieve (p.name) where p.cost > q.cost and q.name = 'tape reel'") ==
      Texts{"cabinet", "picture tube", "speaker"});
}

TEST_CASE_METHOD(Inventory, "order by takes targets and expressions, before or after where",
                 "[idl]") {
  CHECK(run("retrieve (p.cost) order by cost:ascending") ==
        Texts{"50", "323", "327", "2140", "5225", "8000"});
  CHECK(run("retrieve (p.name) where p.cost < 400 order by p.min_amt - p.curr_amt:d") ==
        Texts{"tape reel", "antenna", "transistor"});
  CHECK(run("retrieve unique (pr.name) order by pr.quan:d") ==
        Texts{"tape recorder", "TV", "radio", "stereo"});
}

TEST_CASE_METHOD(Inventory, "patterns act only in = and != against a string constant", "[idl]") {
  CHECK(set("retrieve (p.name) where p.name = 't*'") == Texts{"tape reel", "transistor"});
  CHECK(set("retrieve (p.name) where '[a-p]*e*' != p.name") ==
        Texts{"speaker", "tape reel", "transistor"});
  CHECK(run(R"(append parts (name = "t*") retrieve (p.name) where p.name = "t\*")") == Texts{"t*"});
  declarations.parameters = {{"name", "t*"}, {"least", "5225"}};
  CHECK(set("retrieve (p.name) where p.name = $name or p.cost > $least") ==
        Texts{"picture tube", "t*"});
}

TEST_CASE_METHOD(Inventory, "replace reads the values from before it, and changes a tuple once",
                 "[idl]") {
  run("replace p (cost = p.cost + 1, min_amt = p.curr_amt, curr_amt = p.min_amt) where p.name = "
      "pr.part");
  CHECK(done.count == 6);
  CHECK(run("retrieve (p.all) where p.name = 'transistor'") == Texts{"transistor|51|325|225"});
}

TEST_CASE_METHOD(Inventory, "delete and append read the relation as it was", "[idl]") {
  CHECK(set("delete p where p.name = pr.part and pr.name = 'radio' retrieve (p.name)") ==
        Texts{"picture tube", "tape reel"});
  CHECK(run("append to parts (p.all) retrieve (n = count(p.name))") == Texts{"4"});
}

TEST_CASE_METHOD(Inventory, "a transaction sees its own changes, and abort undoes them", "[idl]") {
  CHECK(run("begin transaction begin transaction delete pr end transaction retrieve (n = "
            "count(pr.name))") == Texts{"0"});
  CHECK(Idl{*this / "test.db"}.value("count(products.name)") == "14");
  CHECK_THAT(failure("destroy parts"), Contains("a transaction may only"));
  CHECK(run("abort transaction retrieve (n = count(pr.name))") == Texts{"14"});
  CHECK_THAT(failure("end transaction"), Contains("no transaction"));
}

TEST_CASE_METHOD(Inventory, "a failed statement changes nothing, and its transaction goes on",
                 "[idl]") {
  run("begin transaction delete p where p.cost = 50");
  CHECK_THAT(failure("replace p (cost = p.cost * 400000)"),
             Contains("cost: 3200000000 is out of range for i4"));
  CHECK(run("end transaction retrieve (x = sum(p.cost))") == Texts{"16015"});
}

}  // namespace
}  // namespace reliquary::testing
