#include <unistd.h>

#include <algorithm>

#include "backup/coverage.h"
#include "backup/dump.h"
#include "backup/ledger.h"
#include "backup/log_source.h"
#include "backup/retention.h"
#include "table/rights.h"
#include "table/transaction.h"

namespace reliquary::backup {
namespace {

namespace fs = std::filesystem;
using base::Error;
using base::Fault;
using table::TxnNumber;
using Task = Backups::Task;

constexpr std::chrono::minutes kStateWait{1};
constexpr std::chrono::seconds kReaderWait{2};  // A follower looks in for much less.

/// The hash that a database had after `txn`, if it can still tell.
std::optional<base::Digest> hash_after(const table::Snapshot& snapshot, TxnNumber txn) {
  const table::Head& head = snapshot.head();
  if (txn == head.last.txn) return head.last.hash;
  if (txn < head.trimmed || txn > head.last.txn) return std::nullopt;
  return snapshot.log(txn)->next()->previous;
}

class DumpTo {
 public:
  DumpTo(const table::Database& database, const DumpToRequest& request)
      : database_{database},
        request_{request},
        backups_{request.directory},
        is_full_{request.kind == Manifest::Kind::full} {}

  DumpedTo run() {
    make_directory();
    const base::File task =
        lock(is_full_ ? Task::full_dump : Task::log_dump, database_.options().wait);
    if (request_.new_history) fork_if_needed();
    // From here on the log is kept for us, so a snapshot taken after this can be rolled forward.
    if (!note_held(admit(database_.snapshot()).head().trimmed, false) && !is_full_) {
      database_.options().warn(fmt::format(
          "this account cannot write to {}, so its log is neither kept for {} nor trimmed",
          database_.directory().native(), name()));
    }
    const base::Time started = base::now();
    const table::Snapshot snapshot = admit(database_.snapshot());
    for (const Error& error : backups_.unreadable()) database_.options().warn(error.what());

    DumpedTo done{is_full_ ? write(Dump::full(database_, snapshot)) : write_log(snapshot)};
    const table::Head& head = snapshot.head();
    if (!is_full_ || !state().last_logged) note_held(head.last.txn, true);
    if (!is_full_) trim_log(database_, head.last.txn, false);
    if (request_.keep) done.removed = remove_old(*request_.keep);
    if (!is_full_ && !done.written) note_nothing_new(head, started);
    if (!is_full_) check_restorable(head);
    return done;
  }

  DumpedTo rehearse() {
    if (std::error_code ignored; !fs::exists(backups_.directory(), ignored)) return {};
    backups_.refresh();
    const table::Snapshot snapshot = database_.snapshot();
    if (!request_.new_history) check_history(snapshot);
    std::vector<Archive> archives = backups_.archives();
    table::Head head = snapshot.head();
    if (request_.new_history && needs_fork(snapshot)) {
      head.last.txn = head.last.txn.next();
      head.lineage.push_back({base::new_unique_id(), head.last.txn});
    }
    const Manifest next = Manifest::of(Manifest::Kind::full, head, head.last.txn);
    if (is_full_) archives.push_back({backups_.name_for(next), next});
    return {{}, expendable(archives, head.lineage, request_.keep.value_or(UINT64_MAX))};
  }

 private:
  const Backups::State& state() const { return backups_.state().value(); }
  const std::string& name() const { return backups_.directory().native(); }

  void make_directory() const {
    store::refuse_inside(database_.directory(), backups_.directory());
    if (store::is_database(backups_.directory()))
      throw Error{Fault::refused, "{} is a database, not a place for archives", name()};
    if (::mkdir(name().c_str(), 0777) == 0) {
      store::restrict_directory(backups_.directory(), store::file_mode(database_.directory()));
      base::sync_directory(backups_.directory() / "..");
    } else if (errno != EEXIST) {
      throw base::system_error("create", name(), errno);
    }
  }

  base::File lock(Task task, std::chrono::milliseconds wait) const {
    if (auto held = backups_.lock(task, wait)) return std::move(*held);
    throw Error{Fault::busy, "another dump is writing to {}", name()};
  }

  /// Why the directory's archives are not this database's own past, though their lineage is its
  /// own: it has been put back to an earlier state, or is a copy. Empty if they are.
  std::string conflict(const table::Snapshot& snapshot) const {
    const table::Head& head = snapshot.head();
    const Coverage coverage{backups_.archives(), head.lineage};
    for (const auto* list : {&coverage.fulls(), &coverage.logs()}) {
      if (list->empty() || list->back()->manifest.lineage != head.lineage) continue;
      const table::Stamp& theirs = list->back()->manifest.last;
      if (theirs.txn > head.last.txn && !head.standby)
        return fmt::format("it is at transaction {}, and they go on to {}", head.last.txn,
                           theirs.txn);
      if (hash_after(snapshot, theirs.txn).value_or(theirs.hash) != theirs.hash)
        return fmt::format("they differ at or before transaction {}", theirs.txn);
    }
    return {};
  }

  void check_history(const table::Snapshot& snapshot) const {
    const table::Head& head = snapshot.head();
    if (!backups_.state()) return;
    if (state().database != head.database) {
      throw Error{Fault::refused, "{} holds the archives of another database than {}", name(),
                  database_.directory().native()};
    }
    const auto fork = request_.new_history ? std::nullopt
                                           : table::first_difference(state().lineage, head.lineage);
    const std::string why =
        fork ? fmt::format("they part at transaction {}", *fork) : conflict(snapshot);
    if (why.empty()) return;
    throw Error{Fault::refused, "{} is on another history than the archives in {}: {}",
                database_.directory().native(), name(), why}
        .advise(
            "if it was restored to take the original's place, take a full dump with --new-history");
  }

  /// A restored database would fork at its next write, and the directory would refuse it again.
  bool needs_fork(const table::Snapshot& snapshot) const {
    const table::Head& head = snapshot.head();
    if (head.standby || (backups_.state() && state().database != head.database)) return false;
    return head.restored || (is_full_ && !conflict(snapshot).empty());
  }

  void fork_if_needed() {
    backups_.refresh();
    if (!needs_fork(database_.snapshot())) return;
    table::Transaction transaction{database_};
    transaction.start_history();
    transaction.commit();
  }

  /// Checks that the directory may take this snapshot, and makes it follow the snapshot's history.
  table::Snapshot admit(table::Snapshot snapshot) {
    const base::File changing = lock(Task::change_state, kStateWait);
    backups_.refresh();
    // Another dump may have archived commits later than the snapshot, before we had the lock.
    if (!conflict(snapshot).empty()) snapshot = database_.snapshot();
    check_history(snapshot);
    const table::Head& head = snapshot.head();
    Backups::State next =
        backups_.state().value_or(Backups::State{{}, head.database, head.lineage});
    const auto fork = table::first_difference(next.lineage, head.lineage);
    if (!fork && next.id != base::UniqueId{}) return snapshot;
    if (next.id == base::UniqueId{}) next.id = base::new_unique_id();
    next.checked = {};
    const Coverage coverage{backups_.archives(), next.lineage = head.lineage};
    next.last_full =
        coverage.fulls().empty() ? TxnNumber{} : coverage.fulls().back()->manifest.last.txn;
    next.last_logged = coverage.logs().empty()
                           ? TxnNumber{}
                           : last_shared(coverage.logs().back()->manifest, next.lineage);
    backups_.save(next);
    return snapshot;
  }

  /// Tells the database that this directory needs no log up to `txn`; unless `is_news`, only if it
  /// has not heard of the directory before. False if the database cannot be written to.
  bool note_held(TxnNumber txn, bool is_news) const {
    const std::string path = ledger_path(backups_.directory());
    return Ledger::update(database_, [&](Ledger& ledger) {
      const auto is_this = [&](const Ledger::Destination& it) {
        std::error_code ignored;
        return it.id == state().id &&
               (it.last.path == path || !fs::exists(it.last.path, ignored));  // Or moved.
      };
      const auto known = std::ranges::find_if(ledger.destinations, is_this);
      if (known == ledger.destinations.end()) {
        ledger.destinations.push_back({state().id, {path, txn, base::now()}});
      } else if (is_news) {
        known->last = {path, std::max(txn, known->last.txn), base::now()};
      }
    });
  }

  base::Path write(Dump dump) {
    // The order of archives must not depend on the clock never being set back.
    if (!backups_.archives().empty()) dump.date_after(backups_.archives().back().manifest.written);
    base::Path path = backups_.name_for(dump.manifest());
    dump.write(path, true);
    change_state([&](Backups::State& next) {
      (is_full_ ? next.last_full : next.last_logged) = dump.manifest().last.txn;
    });
    return path;
  }

  void change_state(const std::function<void(Backups::State&)>& change) {
    const base::File changing = lock(Task::change_state, kStateWait);
    backups_.refresh();
    Backups::State next = state();
    change(next);
    backups_.save(next);
  }

  /// There may be nothing new only because it has been trimmed, which a restore then has to know.
  void note_nothing_new(const table::Head& head, base::Time when) {
    change_state([&](Backups::State& next) {
      if (next.last_full < head.last.txn)
        next.last_logged = std::max(next.last_logged, head.last.txn);
      if (!head.restored) next.checked = when;
    });
  }

  std::optional<base::Path> write_log(const table::Snapshot& snapshot) {
    const table::Head& head = snapshot.head();
    const Coverage coverage{backups_.archives(), head.lineage};
    // What is before the oldest archive was removed on purpose. Any hole after it is filled again.
    TxnNumber oldest =
        coverage.logs().empty() ? state().last_logged : coverage.logs().front()->manifest.after;
    if (!coverage.fulls().empty())
      oldest = std::min(oldest, coverage.fulls().front()->manifest.last.txn);
    const TxnNumber held = coverage.logged_from(std::max(oldest, head.trimmed));
    if (held >= head.last.txn) return std::nullopt;
    return write(Dump::log(database_, snapshot, held));
  }

  std::vector<base::Path> remove_old(std::uint64_t keep) {
    const auto removing = backups_.lock(Task::remove, kReaderWait);
    backups_.refresh();
    std::vector<base::Path> paths = expendable(backups_.archives(), state().lineage, keep);
    if (paths.empty()) return paths;
    if (!removing) {
      database_.options().warn(
          fmt::format("{} is being read, so its old archives stay until the next dump", name()));
      return {};
    }
    // A full dump has just been read back; a log dump has to see that one which stays is sound.
    const Coverage coverage{backups_.archives(), state().lineage};
    if (!is_full_) read_back(coverage.fulls().back()->path, database_.options().progress);
    for (const base::Path& path : paths) {
      if (::unlink(path.c_str()) != 0) throw base::system_error("remove", path.native(), errno);
    }
    base::sync_directory(backups_.directory());
    return paths;
  }

  void check_restorable(const table::Head& head) {
    backups_.refresh();
    const Coverage coverage{backups_.archives(), head.lineage};
    if (coverage.fulls().empty()) {
      return database_.options().warn(fmt::format(
          "{} has no full dump, and logs alone restore nothing; take one without --log", name()));
    }
    const TxnNumber full = coverage.fulls().back()->manifest.last.txn;
    const TxnNumber reach = coverage.reach_from(full);
    if (reach >= head.last.txn) return;
    throw Error{Fault::not_found, "{} cannot restore past transaction {}: {}", name(), reach,
                coverage.logged_from(full) > reach ? "logging was off for the next"
                                                   : "the log after it is missing"}
        .advise("what log there is has been archived; take a full dump to mend the chain");
  }

  const table::Database& database_;
  const DumpToRequest& request_;
  Backups backups_;
  bool is_full_;
};

}  // namespace

DumpedTo dump_to(const table::Database& database, const DumpToRequest& request) {
  table::require_administrator(database.snapshot().view(), "dump it");
  DumpTo dump{database, request};
  return request.dry_run ? dump.rehearse() : dump.run();
}

}  // namespace reliquary::backup
