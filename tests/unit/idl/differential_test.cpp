#include "support/idl.h"
#include "support/sqlite.h"

// Random queries and updates are put both to IDL and to SQLite, which must agree.

namespace reliquary::testing {
namespace {

/// The same thing in the two languages.
struct Both {
  std::string idl;
  std::string sql;

  Both(std::string in_idl, std::string in_sql) : idl{std::move(in_idl)}, sql{std::move(in_sql)} {}
  explicit Both(const std::string& alike) : Both{alike, alike} {}
};

template <class... Parts>
Both fill(const Both& form, const Parts&... parts) {
  return {fmt::format(fmt::runtime(form.idl), parts.idl...),
          fmt::format(fmt::runtime(form.sql), parts.sql...)};
}

/// The relations r, s and t each have the numbers a and b and the text c.
class Generator {
 public:
  explicit Generator(std::uint64_t seed) : random_{seed} {}

  Both row(const std::string& table) {
    const auto or_missing = [&](const Both& given) {
      return random_.one_in(8) ? Both{"missing", "NULL"} : given;
    };
    return fill({"append {} (a = {}, b = {}, c = {});", "INSERT INTO {} VALUES ({}, {}, {});"},
                Both{table}, or_missing(Both{std::to_string(random_.between(-40, 40))}),
                or_missing(small_number()), or_missing(text_constant()));
  }

  /// `v` is a selection of `r`, `w` a join, and `x` a selection of `w`.
  Both view(const std::string& name, const Texts& tables) {
    return fill(
        {"create view {0} (a = {1}, {2}.b, {3}.c) where {4};",
         "CREATE VIEW {0} AS SELECT {1} AS a, {2}.b AS b, {3}.c AS c FROM {5} WHERE {4}"},
        Both{name},
        fill(Both{"{} + {}.a - {}.a"}, column(tables), Both{tables.front()}, Both{tables.back()}),
        Both{tables.back()}, Both{tables.front()},
        fill(Both{"{} {} {}"}, column({tables.front()}), Both{tables.size() > 1 ? "=" : "!="},
             tables.size() > 1 ? column({tables.back()}) : small_number()),
        list(tables));
  }

  Both query() {
    const Texts tables = random_.one_in(4)
                             ? random_.pick<Texts>({{"v"}, {"w"}, {"x"}, {"t", "v"}, {"x", "t"}})
                             : some_tables();
    if (random_.one_in(4)) return grouped(tables.front());
    Both targets{""};
    for (const std::string& table : tables) {
      targets = fill({"{}{}.c, {}_x = {}, ", "{0}{1}.c, {3}, "}, targets, Both{table}, Both{table},
                     number(tables, 2));
    }
    const Both unique = random_.one_in(4) ? Both{"unique", "DISTINCT"} : Both{""};
    return fill({"retrieve {} ({}z = 0) where {}", "SELECT {0} {1}0 FROM {3} WHERE {2}"}, unique,
                targets, joined(tables), list(tables));
  }

  Both update() {
    const Texts tables = some_tables();
    const Both table{tables.front()};
    if (random_.one_in(2)) return row(tables.front());
    const Both chosen =
        fill({"{2}", "rowid IN (SELECT {0}.rowid FROM {1} WHERE {2})"}, table, list(tables),
             fill(Both{"({}) and {}.b = {}"}, joined(tables), table, small_number()));
    if (random_.one_in(3))
      return fill({"delete {} where {}", "DELETE FROM {} WHERE {}"}, table, chosen);
    return fill({"replace {0} (a = {0}.b, b = mod({0}.a, 5)) where {1}",
                 "UPDATE {0} SET a = b, b = a % 5 WHERE {1}"},
                table, chosen);
  }

 private:
  static Both list(const Texts& tables) { return Both{fmt::format("{}", fmt::join(tables, ", "))}; }

  Texts some_tables() {
    return random_.pick<Texts>(
        {{"r"}, {"r"}, {"s"}, {"r", "t"}, {"s", "r"}, {"t", "s"}, {"s", "t", "r"}});
  }
  Both small_number() { return Both{std::to_string(random_.between(-4, 4))}; }
  Both text_constant() {
    return Both{'\'' + random_.pick<std::string>({"", "a", "ab", "abc", "b", "ba", "æ", "cab"}) +
                '\''};
  }
  Both column(const Texts& tables) {
    return Both{random_.pick(tables) + (random_.one_in(2) ? ".a" : ".b")};
  }
  Both comparison() {
    return Both{random_.pick<std::string>({"=", "=", "!=", "<", "<=", ">", ">="})};
  }

  Both function() {
    return random_.pick<Both>({Both{"count("},
                               Both{"sum("},
                               Both{"min("},
                               Both{"max("},
                               {"count unique(", "count(DISTINCT "},
                               {"sumu(", "sum(DISTINCT "}});
  }

  Both number(const Texts& tables, int depth) {
    switch (random_.below(depth > 0 ? 9 : 3)) {
      case 0: return small_number();
      case 3:
        return fill(Both{"({} {} {})"}, number(tables, depth - 1),
                    Both{random_.pick<std::string>({"+", "-", "*"})}, number(tables, depth - 1));
      case 4: return fill(Both{"(abs({}) / 3)"}, number(tables, depth - 1));
      case 5: return aggregate(tables);
      default: return column(tables);
    }
  }

  /// In SQL the inner variable needs another name, `i`, for the by-value to be passed in.
  Both aggregate(const Texts& tables) {
    const Both table{random_.pick(tables)};
    const Both inner{table.idl, "i"};
    const Both where = fill(Both{"{}.a {} {}"}, inner, comparison(), small_number());
    if (random_.one_in(2)) {
      return fill({"{0}{1}.b where {2})", "(SELECT coalesce({0}i.b), 0) FROM {3} i WHERE {2})"},
                  function(), inner, where, table);
    }
    return fill({"{0}{1}.a by {1}.b where {2})",
                 "(SELECT coalesce({0}i.a), 0) FROM {3} i WHERE {2} AND i.b IS {3}.b)"},
                function(), inner, where, table);
  }

  Both condition(const Texts& tables, int depth) {
    const Both text{random_.pick(tables) + ".c"};
    switch (random_.below(depth > 0 ? 10 : 6)) {
      case 0: return fill(Both{"{} {} {}"}, text, comparison(), text_constant());
      case 1:
        return fill({"{} = '{}'", "{} GLOB '{}'"}, text,
                    Both{random_.pick<std::string>({"a*", "ab*", "*b", "?", "[b-c]a*"})});
      case 2: return fill({"{} = missing", "{} IS NULL"}, column(tables));
      case 3:
        return fill(Both{"{} {} {}{}"}, column(tables), comparison(), small_number(),
                    Both{random_.one_in(4) ? ".5" : ""});
      case 6: return fill(Both{"not ({})"}, condition(tables, depth - 1));
      case 7:
      case 8:
        return fill(Both{"({} and {})"}, condition(tables, depth - 1),
                    condition(tables, depth - 1));
      case 9:
        return fill(Both{"({} or {})"}, condition(tables, depth - 1), condition(tables, depth - 1));
      default: return fill(Both{"{} {} {}"}, number(tables, 1), comparison(), number(tables, 1));
    }
  }

  Both joined(const Texts& tables) {
    Both all = condition(tables, 2);
    for (std::size_t at = 1; at < tables.size(); ++at) {
      const Texts left{tables[at - 1]};
      const Texts right{tables[at]};
      const Both link = random_.one_in(4) ? Both{left[0] + ".c = " + right[0] + ".c"}
                                          : fill(Both{"{} = {}"}, column(left), column(right));
      all = fill(Both{random_.one_in(6) && tables.size() == 2 ? "({} or {})" : "({} and {})"}, link,
                 all);
    }
    return all;
  }

  Both grouped(const std::string& table) {
    const Both keys = random_.pick<Both>({Both{table + ".c"}, Both{table + ".b, " + table + ".c"}});
    const Both operand = fill(Both{"{}{}"}, function(), column({table}));
    if (random_.one_in(2)) {
      return fill({"retrieve ({0}, x = {1} by {0}))",
                   "SELECT {0}, coalesce({1}), 0) FROM {2} GROUP BY {0}"},
                  keys, operand, Both{table});
    }
    return fill({"retrieve ({0}, x = {1} by {0} where {3}))",
                 "SELECT {0}, coalesce({1}) FILTER (WHERE {3}), 0) FROM {2} GROUP BY {0}"},
                keys, operand, Both{table},
                fill(Both{"{} {} {}"}, column({table}), comparison(), small_number()));
  }

  Random random_;
};

TEST_CASE_METHOD(NewIdl, "random queries and updates agree with SQLite, with and without indexes",
                 "[idl]") {
  const unsigned seed = GENERATE(range(0U, 6U));
  Generator generator{seed};
  Sqlite sqlite;
  const auto both = [&](const Both& statement) {
    CAPTURE(seed, statement.idl, statement.sql);
    Texts expected = sqlite.run(statement.sql);
    std::ranges::sort(expected);
    REQUIRE(set(statement.idl) == expected);
  };
  const std::vector<std::pair<std::string, int>> sizes{{"r", 220}, {"s", 25}, {"t", 2}};
  for (const auto& [table, rows] : sizes) {
    both(fill({"create {} (a = i4, b = i2, c = c9)", "CREATE TABLE {} (a, b, c)"}, Both{table}));
    if (seed % 2 == 1)
      run(
          fmt::format("create nonclustered index {0} (a) create nonclustered index {0} (c, b) "
                      "create nonclustered index {0} (b, a)",
                      table));
    run("begin transaction");
    for (int row = 0; row < rows; ++row) both(generator.row(table));
    run("end transaction");
  }
  both(generator.view("v", {"r"}));
  both(generator.view("w", {"s", "t"}));
  both(generator.view("x", {"w"}));
  for (int round = 0; round < 50; ++round) {
    // Half the time the queries see blocks that have not been written yet.
    if (round % 2 == 0) run("begin transaction");
    both(generator.update());
    for (int query = 0; query < 8; ++query) both(generator.query());
    if (round % 2 == 0) run("end transaction");
  }
}

}  // namespace
}  // namespace reliquary::testing
