#include "backup/restore.h"

#include "backup/dump.h"
#include "support/idl.h"

namespace reliquary::testing {
namespace {

using table::TxnNumber;

/// Transaction 1 makes a table, and is in full.tar. Each later one appends its own number.
struct Archives : NewIdl {
  Archives() {
    run("create t (n = i4)");
    backup::dump_full(open("test.db"), *this / "full.tar");
  }

  table::Database open(std::string_view name) {
    return table::Database::open(*this / name, {"test"});
  }

  void append(int first, int last, std::string_view archive,
              std::string_view database = "test.db") {
    for (Idl idl{*this / database}; first <= last; ++first)
      idl.run(fmt::format("append t (n = {})", first));
    backup::dump_log(open(database), *this / archive, true);
  }

  void load(std::string_view database = "copy.db", std::string_view archive = "full.tar") {
    backup::load(*this / archive, *this / database, store::Replace::unused, {}, {"test"});
  }

  backup::Restored roll(Texts names, const backup::Target& target = {}) {
    for (std::string& name : names) name = *this / name;
    backup::LogChain chain{names, target.history, {}};
    return backup::roll_forward(open("copy.db"), chain, target);
  }

  std::string refusal(const Texts& names, const backup::Target& target = {}) {
    return failure_of([&] { roll(names, target); });
  }
  Texts restored() { return Idl{*this / "copy.db"}.run("retrieve (t.n)"); }
};

TEST_CASE_METHOD(Archives, "logs are applied in order, once, up to and including the target",
                 "[backup]") {
  append(2, 3, "a.tar.zst");
  const base::Time third = open("test.db").snapshot().head().last.time;
  append(4, 5, "b.tar.gz");
  run("append t (n = 6)");
  load();
  CHECK(roll({"b.tar.gz", "a.tar.zst"}, {.time = third - base::Microseconds{1}}).applied == 1);
  CHECK(roll({"b.tar.gz", "a.tar.zst"}, {.time = third}).applied == 1);
  CHECK_FALSE(roll({"b.tar.gz", "a.tar.zst"}, {.txn = TxnNumber{4}}).fell_short);
  CHECK(restored() == Texts{"2", "3", "4"});
  CHECK_THAT(refusal({"a.tar.zst"}, {.txn = TxnNumber{3}}), Contains("already past transaction 3"));
  CHECK(roll({"test.db", "a.tar.zst", "b.tar.gz"}, {.txn = TxnNumber{9}}).fell_short);
  CHECK(restored() == Texts{"2", "3", "4", "5", "6"});
}

TEST_CASE_METHOD(Archives, "a gap is refused before anything is applied", "[backup]") {
  append(2, 3, "a.tar");
  append(4, 5, "b.tar");
  append(6, 6, "c.tar");
  load();
  CHECK_THAT(refusal({"a.tar", "c.tar"}),
             Contains("transactions 4 to 5 are missing") && Contains("--until-txn 3"));
  CHECK(restored().empty());
  CHECK(roll({"a.tar", "c.tar"}, {.txn = TxnNumber{3}}).applied == 2);
}

TEST_CASE_METHOD(Archives, "a restored database forks its history at its first write", "[backup]") {
  append(2, 4, "old.tar");
  load("fork.db");
  append(20, 23, "new.tar", "fork.db");
  load();
  CHECK_THAT(refusal({"old.tar", "new.tar"}),
             Contains("another history") && Contains("transaction 2"));
  roll({"new.tar"}, {.txn = TxnNumber{3}});
  CHECK_THAT(refusal({"old.tar"}), Contains("another history"));
  CHECK(restored() == Texts{"20", "21"});
}

TEST_CASE_METHOD(Archives, "a copy made with cp is told apart by its hashes", "[backup]") {
  std::filesystem::copy(*this / "test.db", *this / "copy.db");
  append(2, 4, "log.tar");
  Idl{*this / "copy.db"}.run("append t (n = 20)");
  CHECK_THAT(refusal({"log.tar"}), Contains("another history"));
}

TEST_CASE_METHOD(Archives, "another database's log is refused", "[backup]") {
  backup::dump_log(new_database("other.db"), *this / "other.tar", false);
  load();
  CHECK_THAT(refusal({"other.tar"}), Contains("another database"));
}

TEST_CASE_METHOD(Archives,
                 "a transaction made with logging off breaks the chain until the next full dump",
                 "[backup]") {
  const std::string settings = read("test.db/reliquary.toml");
  write("test.db/reliquary.toml",
        settings.substr(0, settings.find("logging")) + "logging = false\n");
  append(2, 2, "off.tar");
  write("test.db/reliquary.toml", settings);
  backup::dump_full(open("test.db"), *this / "later.tar");
  append(3, 3, "on.tar");
  load();
  CHECK_THAT(refusal({"off.tar", "on.tar"}),
             Contains("transaction 2 was made while logging was off"));
  load("copy.db", "later.tar");
  roll({"off.tar", "on.tar"});
  CHECK(restored() == Texts{"2", "3"});
}

TEST_CASE_METHOD(Archives, "a log archive is not overwritten by one that lacks its transactions",
                 "[backup]") {
  append(2, 3, "log.tar");
  CHECK_THAT(failure_of([&] { append(4, 4, "log.tar"); }),
             Contains("holds the log of transactions 1 to 3"));
}

TEST_CASE_METHOD(Archives, "a damaged archive gives the right rows, or an error and no change",
                 "[backup]") {
  const std::string suffix = GENERATE(".tar", ".tar.zst");
  append(2, 3, "log" + suffix);
  backup::dump_full(open("test.db"), *this / ("later" + suffix));
  Random random{1};
  int refused = 0;
  for (int round = 0; round < 60; ++round) {
    const bool is_log = round % 2 == 0;
    std::string bytes = read((is_log ? "log" : "later") + suffix);
    const std::size_t at = random.below(bytes.size());
    bytes[at] = static_cast<char>(bytes[at] ^ (1 << random.below(8)));
    write("damaged", random.one_in(3) ? bytes.substr(0, at) : bytes);
    load();
    const bool failed = (is_log ? refusal({"damaged"})
                                : failure_of([&] { load("copy.db", "damaged"); })) != "no error";
    CHECK(restored() == (failed ? Texts{} : Texts{"2", "3"}));
    refused += failed ? 1 : 0;
  }
  CHECK(refused > 20);
}

}  // namespace
}  // namespace reliquary::testing
