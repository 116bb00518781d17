// Random selection expressions, against the same questions in IDL.

#include <algorithm>
#include <iterator>

#include "support/idl.h"
#include "support/mrds.h"

namespace reliquary::testing {
namespace {

/// The same thing in both languages.
struct Both {
  std::string mrds;
  std::string idl;
};

class Questions {
 public:
  explicit Questions(Random& random) : random_{random} {}

  /// Selects a number and a text.
  Both block(bool keeps_duplicates) {
    variables_ = 1 + random_.below(3);
    std::string ranges;
    std::string declared;
    for (std::size_t at = 0; at < variables_; ++at) {
      const std::string relation = random_.one_in(2) ? "one" : "two";
      ranges += fmt::format("(v{} {}) ", at, relation);
      declared += fmt::format("range of v{} is {} ", at, relation);
    }
    Both where = qualifier(2);
    for (std::size_t at = 1; at < variables_; ++at) {
      const std::string join = fmt::format("v{}.{} {} v{}.{}", at, whole(),
                                           random_.one_in(8) ? "<" : "=", at - 1, whole());
      where = {fmt::format("({}) & {}", where.mrds, join),
               fmt::format("({}) and {}", where.idl, join)};
    }
    const std::string number = variable() + whole();
    const std::string text = variable() + "t";
    return {fmt::format("-range {}{}-select {}{} {} -where {}",
                        random_.one_in(4) ? "-no_optimize " : "", ranges,
                        keeps_duplicates ? "-dup " : "", number, text, where.mrds),
            fmt::format("{}retrieve {}(x = {}, y = {}) where {}", declared,
                        keeps_duplicates ? "" : "unique ", number, text, where.idl)};
  }

  std::string word() { return random_.pick<std::string>({"", "a", "ab", "abc", "b", "ba"}); }

  Texts values;  ///< For the `.V.` of the blocks so far.

 private:
  std::string whole() { return random_.pick<std::string>({"k", "j", "n"}); }
  std::string variable() { return fmt::format("v{}.", random_.below(variables_)); }

  Both constant(const std::string& value, bool is_text) {
    const std::string literal = is_text ? '"' + value + '"' : value;
    if (!random_.one_in(3)) return {literal, literal};
    values.push_back(value);
    return {".V.", literal};
  }

  Both number(bool may_be_constant) {
    const std::string attribute = variable() + (random_.one_in(4) ? "d" : whole());
    if (may_be_constant && !random_.one_in(3))
      return constant(fmt::format("{}{}", random_.between(-1, 9), random_.one_in(5) ? ".5" : ""),
                      false);
    if (!random_.one_in(4)) return {attribute, attribute};
    const std::string sum = fmt::format(
        "{} {} {}{}", attribute, random_.pick<std::string>({"+", "-", "*"}), variable(), whole());
    return {'[' + sum + ']', '(' + sum + ')'};
  }

  Both text(bool may_be_constant) {
    const std::string attribute = variable() + "t";
    return may_be_constant && !random_.one_in(3) ? constant(word(), true)
                                                 : Both{attribute, attribute};
  }

  Both qualifier(int depth) {
    if (depth > 0 && !random_.one_in(3)) {
      const Both left = qualifier(depth - 1);
      if (random_.one_in(4)) return {"^(" + left.mrds + ')', "not (" + left.idl + ')'};
      const Both right = qualifier(depth - 1);
      const Both both = random_.pick<Both>({{"&", "and"}, {"|", "or"}});
      return {fmt::format("({}) {} ({})", left.mrds, both.mrds, right.mrds),
              fmt::format("({}) {} ({})", left.idl, both.idl, right.idl)};
    }
    const Both comparison = random_.pick<Both>(
        {{"=", "="}, {"=", "="}, {"^=", "!="}, {"<", "<"}, {"^<", ">="}, {"=<", "<="}, {">", ">"}});
    const auto operand = random_.one_in(3) ? &Questions::text : &Questions::number;
    const Both left = (this->*operand)(false);
    const Both right = (this->*operand)(true);
    return {fmt::format("{} {} {}", left.mrds, comparison.mrds, right.mrds),
            fmt::format("{} {} {}", left.idl, comparison.idl, right.idl)};
  }

  Random& random_;
  std::size_t variables_ = 0;
};

Texts combine(std::string_view operation, const Texts& a, const Texts& b) {
  Texts rows;
  if (operation == "-union") std::ranges::set_union(a, b, std::back_inserter(rows));
  if (operation == "-inter") std::ranges::set_intersection(a, b, std::back_inserter(rows));
  if (operation == "-differ") std::ranges::set_difference(a, b, std::back_inserter(rows));
  return rows;
}

TEST_CASE("random selection expressions agree with IDL", "[mrds]") {
  Random random{7};
  Mrds db{
      "dom: k fixed, t char (4), d fixed dec (4, 1); attr: j k, n k;"
      "rel: one (k* j n t d), two (j* k* n t d); index: one (n t), two (d);"};
  db.session.transactions().begin({});
  for (int row = 0; row < 24; ++row) {
    const auto some = [&] { return std::to_string(random.between(-1, 8)); };
    db.store("one", {std::to_string(row), some(), some(), Questions{random}.word(), some() + ".5"});
    db.store("two", {std::to_string(row / 4), std::to_string(row % 4), some(),
                     Questions{random}.word(), some()});
  }
  db.session.transactions().commit();

  Idl idl{db.directory};
  int with_rows = 0;
  for (int round = 0; round < 1500; ++round) {
    Questions questions{random};
    const std::size_t operations = random.one_in(3) ? 1 + random.below(2) : 0;
    Both question = questions.block(operations == 0 && random.one_in(2));
    Texts expected = idl.set(question.idl);
    for (std::size_t done = 0; done < operations; ++done) {
      const auto operation = random.pick<std::string>({"-union", "-inter", "-differ"});
      const Both next = questions.block(false);
      question.mrds = fmt::format("({}) {} ({})", question.mrds, operation, next.mrds);
      expected = combine(operation, expected, idl.set(next.idl));
    }
    CAPTURE(question.mrds, questions.values);
    REQUIRE(db.all(2, question.mrds, questions.values) == expected);
    with_rows += expected.empty() ? 0 : 1;
  }
  CHECK(with_rows > 750);
}

TEST_CASE("retrieving by key agrees with a map, through changes and transactions", "[mrds]") {
  Random random{11};
  Mrds db{"dom: k fixed bin (35), t char (300) var; rel: r (k* t);"};
  mrds::Transactions& transactions = db.session.transactions();
  std::map<std::string, std::string> committed;
  for (int round = 0; round < 12; ++round) {
    auto model = committed;
    const auto compare = [&](int times) {
      for (; times > 0; --times) {
        const std::string key = std::to_string(random.between(-3000, 3000));
        REQUIRE(db.one(1, "-range (r r) -select r.t -where r.k = .V.", {key}) ==
                (model.contains(key) ? model[key] : "none"));
      }
    };
    transactions.begin({});
    for (int step = 0; step < 600; ++step) {
      const std::string key = std::to_string(random.between(-3000, 3000));
      if (model.erase(key) > 0) {
        REQUIRE(db.erase("-range (r r) -select r -where r.k = " + key) == 1);
      } else {
        db.store("r", {key, model[key] = std::string(random.below(200), 'x') + key});
      }
      compare(1);
    }
    const bool keeps = !random.one_in(4);
    keeps ? transactions.commit() : transactions.abandon();
    keeps ? committed = model : model = committed;
    compare(3000);
  }
}

}  // namespace
}  // namespace reliquary::testing
