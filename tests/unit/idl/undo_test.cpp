#include "idl/undo.h"

#include "backup/dump.h"
#include "support/idl.h"

namespace reliquary::testing {
namespace {

struct Undoing : NewIdl {
  Undoing() {
    run(R"(create t (k = i4, `odd name` = vc20, tid = f8, b = bin4, d = date) create unique index on t (k)
           append t (k = 1, `odd name` = "a\*[\\\"\x{0d}\x{00} */ ", tid = 1e-300, b = 0x00ff, d = "2024-02-29")
           append t (k = 2, `odd name` = missing) append t (k = 3)
           create twins (n = i4) append twins (n = 1) append twins (n = 1))");
  }

  table::Database database() { return table::Database::open(*this / "test.db", {}); }
  table::TxnNumber last() { return database().snapshot().head().last.txn; }
  Texts everything() { return set("retrieve (t.all) retrieve (twins.n)"); }

  /// Runs the undoing of `txn`, and returns the number of things that it left.
  std::uint64_t undo(table::TxnNumber txn, std::string_view source = "test.db") {
    backup::LogChain chain{{*this / source}, {}, {}};
    base::OutputFile out{*this / "undo.idl"};
    const std::uint64_t left = idl::write_undo(backup::NetChanges::of(chain, txn), out);
    out.commit();
    run(read("undo.idl"));
    return left;
  }
};

TEST_CASE_METHOD(Undoing, "undoing a transaction brings back what was there", "[idl]") {
  const std::string source = GENERATE("test.db", "log.tar");
  const std::string mistake =
      GENERATE("delete t", "append twins (n = 1)", "replace t (k = t.k + 1)",
               "replace t (k = 4 - t.k, tid = 7)", "replace t (`odd name` = 'x', d = missing)",
               "destroy t, twins", "create clustered index on twins (n)",
               "begin transaction replace t (k = 9) where t.k = 1 delete t where t.k > 2 append t "
               "(k = 1) replace t (b = 0x01) end transaction");
  CAPTURE(mistake);
  const Texts before = everything();
  run(mistake);
  backup::dump_log(database(), *this / "log.tar", false);
  CHECK(undo(last(), source) == 0);
  CHECK(everything() == before);
  CHECK_THAT(failure("append t (k = 1)"), Contains("duplicate key"));
}

TEST_CASE_METHOD(Undoing, "what later transactions conflict with is left, and said", "[idl]") {
  run("begin transaction replace t (tid = 5) where t.k < 3 delete t where t.k = 3 end transaction");
  const table::TxnNumber mistake = last();
  run("replace t (tid = 6) where t.k = 1 replace t (b = 0x02) where t.k = 2 append t (k = 3, tid = "
      "8)");
  CHECK(undo(mistake) == 2);
  CHECK_THAT(read("undo.idl"), Contains(fmt::format("Conflict: transaction {}", mistake.next())));
  CHECK(set("retrieve (t.k, t.tid, t.b)") == Texts{"1|6|00ff", "2|0|02", "3|8|"});
}

TEST_CASE_METHOD(Undoing, "a new relation is destroyed only if nothing has been put in it since",
                 "[idl]") {
  run("retrieve into copy (t.all)");
  CHECK(undo(last()) == 0);
  run("create copy (n = i4) append copy (n = 1)");
  CHECK(undo(last().previous()) == 1);
  CHECK(run("retrieve (copy.n)") == Texts{"1"});
}

}  // namespace
}  // namespace reliquary::testing
