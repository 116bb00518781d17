#include "support/importing.h"
#include "support/sqlite.h"

// Enough rows to be read by several threads, with memory to spare and with far too little.

namespace reliquary::testing {
namespace {

constexpr int kRows = 30000;

struct Large : Importing {
  Large() {
    Random random{7};
    std::string csv = "id,k,few,s\n";
    std::string sql = "CREATE TABLE t (id, k, few, s); BEGIN;";
    for (int id = 0; id < kRows; ++id) {
      const std::string k =
          random.one_in(50) ? "" : std::to_string(random.between(0, kRows) * 1000003);
      const std::size_t few = random.one_in(2) ? 0 : random.below(9);
      const std::string s = std::string(random.below(30), 'x') +
                            std::to_string(random.below(random.one_in(2) ? 3000 : 300000));
      csv += fmt::format("{},{},{},{}\n", id, k, few, s);
      sql += fmt::format("INSERT INTO t VALUES ({}, {}, {}, '{}');", id, k.empty() ? "NULL" : k,
                         few, s);
    }
    import("t", csv, true);
    sqlite.run(sql + "COMMIT");
  }

  Sqlite sqlite;
};

TEST_CASE_METHOD(Large, "sorts, joins and groups agree with SQLite whatever the memory",
                 "[query]") {
  const std::size_t memory = GENERATE(std::size_t{200} << 10U, std::size_t{1} << 30U);
  Idl idl{*this / "test.db", {}, memory};
  idl.run("range of a is t range of b is t");
  for (const auto& [ours, peer] : std::vector<std::pair<std::string, std::string>>{
           {"retrieve (t.id) order by few:d", "SELECT id FROM t ORDER BY few DESC, id"},
           {"retrieve (t.s, t.k) order by k:d, s", "SELECT s, k FROM t ORDER BY k DESC, s"},
           {"retrieve unique (t.s) order by s", "SELECT DISTINCT s FROM t ORDER BY s"},
           {"retrieve (t.k, n = sum(t.id by t.k), m = max(t.s by t.k), u = countu(t.few by t.k)) "
            "order by k",
            "SELECT k, sum(id), max(s), count(DISTINCT few) FROM t GROUP BY k ORDER BY k"},
           {"retrieve (n = countu(t.s), m = sumu(t.k))",
            "SELECT count(DISTINCT s), sum(DISTINCT k) FROM t"},
           {"retrieve (t.few, n = countu(t.k by t.few)) order by few",
            "SELECT few, count(DISTINCT k) FROM t GROUP BY few ORDER BY few"},
           {"retrieve (t.id, n = count(t.id by t.s))",
            "SELECT id, count(*) OVER (PARTITION BY s) FROM t ORDER BY id"},
           {"retrieve (a.id, b.s) where a.k = b.k order by a.id, b.id",
            "SELECT a.id, b.s FROM t a JOIN t b ON a.k = b.k ORDER BY a.id, b.id"},
           {"retrieve (n = sum(a.id - b.few where a.s = b.s and b.few > 6))",
            "SELECT sum(a.id - b.few) FROM t a JOIN t b ON a.s = b.s WHERE b.few > 6"},
           // One key has half the rows, and the side that is held is the larger.
           {"range of x is t with dorder = 1 retrieve (n = sum(x.k / 7 + b.id where x.few = b.few "
            "and b.id < 20))",
            "SELECT sum(x.k / 7 + b.id) FROM t x JOIN t b ON x.few = b.few WHERE b.id < 20"},
           {"retrieve (n = sum(x.id where x.k > b.k and b.id < 9))",
            "SELECT sum(x.id) FROM t x, t b WHERE x.k > b.k AND b.id < 9"},
           {"create nonclustered index on t (s) retrieve (t.id) where t.s < '2' and t.few = 0",
            "SELECT id FROM t WHERE s < '2' AND few = 0 ORDER BY id"},
           {"delete t where count(t.id by t.k) = 1 replace t (s = 'z') where t.few = 1 retrieve "
            "(t.all)",
            "DELETE FROM t WHERE k IN (SELECT k FROM t GROUP BY k HAVING count(*) = 1); UPDATE t "
            "SET s = 'z' WHERE few = 1; SELECT * FROM t ORDER BY id"}}) {
    CAPTURE(memory, ours);
    CHECK((idl.run(ours) == sqlite.run(peer)));
  }
}

}  // namespace

}  // namespace reliquary::testing
