#include "table/replay.h"

#include "table/keys.h"
#include "table/rights.h"

namespace reliquary::table {

using base::Error;
using base::Fault;

/// A replay checks no rule and answers no query, so more would gain it little.
constexpr std::size_t kMostMemory = std::size_t{256} << 20U;

Error forked_history(std::string_view log, std::string_view database, TxnNumber txn) {
  return Error{Fault::refused,
               "{} is from another history than {}: they differ at or before transaction {}", log,
               database, txn}
      .advise(
          "a restored database starts a history of its own when it is first written to; "
          "dbshow lists histories, and --history chooses one");
}

Replay::Replay(const Database& database)
    : workspace_{database, std::min(database.memory(), kMostMemory)},
      name_{database.directory()},
      progress_{database.options().progress} {
  const View& whole = workspace_.view();
  require_administrator(database.window() ? database.window()->present(whole) : whole,
                        "roll it forward");
}

void Replay::set_standby(bool standby) {
  changed_ = changed_ || standby != head().standby;
  workspace_.set_standby(standby);
}

void Replay::apply(const Record& record, LogReader& log) {
  const TxnNumber txn = record.stamp.txn;
  if (record.previous != head().last.hash) throw forked_history(log.name(), name_, txn.previous());
  if (!record.logged) {
    throw Error{Fault::refused,
                "transaction {} was made while logging was off, and cannot be applied", txn}
        .advise(fmt::format("load a later full dump, or use --until-txn {} to stop before it",
                            txn.previous()));
  }
  std::size_t parts = 0;
  log.read_parts([&](std::string_view part) {
    for_each_change(part, [&](Change&& change) { workspace_.editor().apply(change); });
    workspace_.store().put(keys::log(txn, ++parts), part);
    workspace_.store().stage();
    log.report_progress(progress_);
  });
  workspace_.add_record(record, log.sealed(), false);
  changed_ = true;
}

void Replay::commit() {
  if (changed_) workspace_.publish();
}

}  // namespace reliquary::table
