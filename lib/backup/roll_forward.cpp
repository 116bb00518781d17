#include <thread>

#include "backup/restore.h"
#include "table/replay.h"

namespace reliquary::backup {
namespace {

using base::Error;
using base::Fault;

constexpr std::chrono::milliseconds kFollowPause{200};

/// Applies what `source` has that is new and wanted. Returns whether that met the target.
bool apply(LogSource& source, table::Replay& replay, const Target& target) {
  const auto log = source.read(replay.head().last.txn);
  while (target.txn != replay.head().last.txn) {
    const table::Record* record = replay.head().last.txn < source.last() ? log->next() : nullptr;
    if (record == nullptr) return false;
    if (record->stamp.txn <= replay.head().last.txn) continue;
    if (target.is_before(record->stamp)) break;
    replay.apply(*record, *log);
  }
  return true;
}

Restored replay_chain(const table::Database& database, table::Replay& replay, LogChain& chain,
                      const Target& target, Standby standby) {
  const Manifest start = Manifest::of(Manifest::Kind::full, replay.head(), {});
  if (target.is_before(start.last)) {
    throw Error{Fault::refused, "{} is already past {}: it is at {}", database.directory().native(),
                target.describe(), describe(start.last)}
        .advise("a database cannot be rolled back; load an earlier dump, and roll that forward");
  }
  bool is_met = target.is_met_by(start.last);
  for (LogSource* source : chain.route(start, database.directory(), target))
    is_met = is_met || apply(*source, replay, target);
  const table::Stamp reached = replay.head().last;
  is_met = is_met || (target.time && chain.covers(reached.txn, *target.time));
  if (const auto lack = chain.full_dump_beyond(reached.txn);
      lack && standby == Standby::promote && !is_met) {
    throw Error{*lack}.advise(
        "nothing was applied; load that dump, or name the last transaction wanted with "
        "--until-txn");
  }
  replay.commit();
  return {reached, reached.txn.value - start.last.txn.value, target.is_set() && !is_met};
}

}  // namespace

Restored roll_forward(const table::Database& database, LogChain& chain, const Target& target,
                      Standby standby) {
  table::Replay replay{database};
  if (standby == Standby::promote && !replay.head().standby)
    throw Error{Fault::refused, "{} is not a standby", database.directory().native()};
  if (standby == Standby::become && !replay.head().restored) {
    throw Error{Fault::refused, "{} has transactions of its own, so it cannot be a standby",
                database.directory().native()}
        .advise("make one with load");
  }
  if (standby != Standby::unchanged) replay.set_standby(standby == Standby::become);
  return replay_chain(database, replay, chain, target, standby);
}

void follow(const table::Database& database, LogChain& chain, const Target& target,
            const std::function<void(const Restored&)>& report) {
  Restored restored = roll_forward(database, chain, target, Standby::become);
  for (bool is_news = true;; is_news = restored.applied > 0) {
    if (is_news) report({restored.reached, restored.applied});
    if (target.is_set() && !restored.fell_short) return;
    chain.release();
    std::this_thread::sleep_for(kFollowPause);
    restored.applied = 0;
    try {
      table::Replay replay{database};
      if (!replay.head().standby) return;
      chain.gather();
      restored = replay_chain(database, replay, chain, target, Standby::unchanged);
    } catch (const Error& error) {
      if (error.fault() != Fault::busy) throw;
    }
  }
}

}  // namespace reliquary::backup
