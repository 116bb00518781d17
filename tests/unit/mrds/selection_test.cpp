#include "support/mrds.h"

namespace reliquary::testing {
namespace {

struct Stores : Mrds {
  Stores()
      : Mrds{
            "dom: no fixed, name char (8), kg fixed dec (5, 1);"
            "attr: bin_no no; rel: part (no* name kg), stock (no* bin_no*); index: part (name);"} {
    for (const Texts& it : {Texts{"1", "bolt", "2"}, {"2", "nut", "0.5"}, {"3", "bolt", "4"}})
      store("part", it);
    for (const Texts& it : {Texts{"1", "10"}, {"1", "11"}, {"2", "10"}}) store("stock", it);
  }
};

TEST_CASE_METHOD(Stores, "a faulty selection expression is refused by name", "[mrds]") {
  const auto [selection, name] = GENERATE(Catch::Generators::table<std::string, std::string>({
      {"", "no_sel_exp"},
      {"-rnage (p part) -select p.no", "inv_keyword"},
      {"-range -select p.no", "empty_range"},
      {"-range (p part) -where p.no = 1", "missing_select"},
      {"-range (p part) -select", "empty_select"},
      {"-range (p part) -select p.no -where", "empty_where"},
      {"-range (p parts) -select p.no", "unknown_relation_name"},
      {"-range (p part) (p stock) -select p.no", "mult_def_var"},
      {"-range (p part) (s stock) -select p.no", "no_tuple_effect"},
      {"-range (p part) -select q.no", "undef_var"},
      {"-range (p part) -select p.weight", "bad_attr"},
      {"-range (p part) -select p", "select_mismatch"},
      {"-range (p part) -select p.no*", "inval_rtrv_expr"},
      {"-range (p part) -select p.no -where (p.no = 1", "unbal_parens"},
      {"-range (p part) -select p.no -where p.no = 1 & p.no = 2 | p.no = 3", "where_syntax"},
      {"-range (p part) -select p.no -where p.name = bolt", "ill_term"},
      {"-range (p part) -select p.no -where p.name = \"bolt", "inv_token"},
      {"-range (p part) -select p.no -where p.no = \"x\"", "conversion_condition"},
      {"-range (p part) -select p.no -where p.no = .V.", "insuff_args"},
      {"-range (p part) -select p.no -where p.no = .X.", "inv_token"},
      {"-range (p part) -select p.no -where abs (p.no) = 1", "fun_syntax"},
      {"-range (p part) -select p.no -where [sqrt (p.no)] = 1", "undef_fun"},
      {"-range (p part) -select p.no -where [mod (p.no)] = 1", "unaccep_fn_args"},
      {"-range (p part) -select p.no -where " + std::string(100'000, '('), "expr_stack_ovfl"},
      {"(-range (p part) -select p.no) -union (-range (p part) -select p.kg)", "block_dom_incons"},
      {"(-range (p part) -select p.no) -inter (-range (s stock) -select s)", "block_sel_incons"},
      {"(-range (p part) -select -dup p.no) -union (-range (p part) -select p.no)",
       "no_dups_for_set_oper"},
      {"-another", "no_prior_se"},
      {"-current p.no", "no_prior_se"},
  }));
  CAPTURE(selection.substr(0, 100));
  CHECK(error_of([&, &text = selection] { one(1, text); }) == name);
}

TEST_CASE_METHOD(Stores, "duplicates are left out unless -dup keeps them", "[mrds]") {
  CHECK(all(1, "-range (p part) -select p.name") == Texts{"bolt", "nut"});
  CHECK(all(1, "-range (p part) -select -dup p.name") == Texts{"bolt", "bolt", "nut"});
  CHECK(all(1, "-range (p part) (s stock) -select -dup p.name -where p.no = s.no") ==
        Texts{"bolt", "bolt", "nut"});
}

TEST_CASE_METHOD(Stores, "-current names the last tuple, and -another goes on past changes",
                 "[mrds]") {
  CHECK(one(1, "-range (p part) -select p.no -where p.kg > .v.", {"1"}) == "1");
  CHECK(one(2, "-current p.name p.kg") == "bolt|2.0");
  CHECK(modify("-current p.kg", {"7"}) == 1);
  CHECK(one(1, "-another") == "3");
  CHECK(erase("-current p") == 1);
  CHECK(erase("-current p") == 0);
  CHECK(one(1, "-another") == "none");
  CHECK(all(3, "-range (p part) -select p") == Texts{"1|bolt|7.0", "2|nut|0.5"});
}

TEST_CASE_METHOD(Stores, "an update that is refused changes nothing", "[mrds]") {
  const Texts before = all(3, "-range (p part) -select p");
  CHECK(error_of([&] { store("part", {"1", "x", "1"}); }) == "dup_store");
  CHECK(error_of([&] { store("part", {"9", "x"}); }) == "insuff_args");
  CHECK(error_of([&] { store("-another", {"9", "x", "1"}); }) == "no_prev_store");
  CHECK(error_of([&] { modify("-range (p part) -select p.no", {"9"}); }) == "mod_key_attr");
  CHECK(error_of([&] { modify("-range (p part) -select p.kg", {"1e9"}); }) == "size_condition");
  CHECK(error_of([&] { erase("-range (p part) -select p.no"); }) == "inval_del_expr");
  CHECK(error_of([&] { erase("-range (p part) (s stock) -select p s"); }) == "one_tuple_op");
  CHECK(error_of([&] { erase("-range (p part) -select p -where [1 / (p.no - 3)] < 0"); }) ==
        "conversion_condition");
  CHECK(all(3, "-range (p part) -select p") == before);
}

TEST_CASE_METHOD(Stores, "a tuple that joins twice is modified once", "[mrds]") {
  CHECK(modify("-range (p part) (s stock) -select p.name -where p.no = s.no", {"held"}) == 2);
  CHECK(all(1, "-range (p part) -select p.no -where p.name = \"held\"") == Texts{"1", "2"});
}

TEST_CASE_METHOD(Stores, "a temporary relation keeps one tuple for each key", "[mrds]") {
  CHECK(define("-range (p part) -select p.name* p.kg") == 1);
  CHECK(opening.population("1") == 2);
  CHECK(define("-range (s stock) -select s.no*") == 2);
  CHECK(all(1, "-range (t .V.) (p part) -select p.name -where t.no = p.no", {"2"}) ==
        Texts{"bolt", "nut"});
  CHECK(define("-range (p part) -select p.no* -where p.no > 5", 2) == 2);
  CHECK(opening.population("2") == 0);
  CHECK(error_of([&] { define("-range (p part) -select p.no"); }) == "no_tr_keys");
  CHECK(error_of([&] { modify("-range (t .V.) -select t.kg", {"1", "0"}); }) == "upd_temp_rel");
  opening.remove_temporary(1);
  CHECK(error_of([&] { opening.population("1"); }) == "undef_temp_rel");
}

TEST_CASE_METHOD(Stores, "compiling fixes each .V., and leaves each .X.", "[mrds]") {
  const int index = opening.compile(
      opening.prepare("-range (p part) -select p.no -where p.name = .V. & p.kg > .X."),
      data({"bolt"}), 0);
  CHECK(opening.erase(opening.compiled(opening.compile(
                          opening.prepare("-range (p part) -select p -where p.no = .X."), {}, 0)),
                      data({"1"})) == 1);
  CHECK(opening.retrieve(opening.compiled(index), data({"4"}), 1) == nullptr);
  CHECK(opening.retrieve(opening.compiled(index), data({"0"}), 1)->columns->front()->word(0) == 3);
}

TEST_CASE_METHOD(Stores, "-no_optimize searches in the order of the range", "[mrds]") {
  const std::string rest = "(s stock) (p part) -select s.bin_no -where p.no = s.no & p.no = 2";
  CHECK(all(1, "-range -no_optimize -print_search_order " + rest) == Texts{"10"});
  CHECK_THAT(printed, Contains("1  Tuple variable: s") && Contains("2  Tuple variable: p"));
  printed.clear();
  for (int no = 4; no < 40; ++no) store("part", {std::to_string(no), "pin", "1"});
  CHECK(all(1, "-range -pso (p part) -select p.name -where p.no = 2") == Texts{"nut"});
  CHECK_THAT(printed, Contains("Primary key equality"));
}

TEST_CASE_METHOD(Stores, "a transaction sees its own changes, and can be undone", "[mrds]") {
  const std::string by_key = "-range (p part) -select p.name -where p.no = 4";
  mrds::Transactions& transactions = session.transactions();
  CHECK(one(1, by_key) == "none");
  transactions.begin({});
  store("part", {"4", "rivet", "1"});
  CHECK(error_of([&] { store("part", {"4", "pin", "1"}); }) == "dup_store");
  CHECK(one(1, by_key) == "rivet");
  transactions.roll_back();
  CHECK(one(1, by_key) == "none");

  store("part", {"4", "pin", "1"});
  CHECK(one(1, "-range (p part) -select p.no") == "1");
  transactions.commit();
  CHECK(all(1, "-another") == Texts{"2", "3", "4"});
  CHECK(one(1, by_key) == "pin");
}

}  // namespace
}  // namespace reliquary::testing
