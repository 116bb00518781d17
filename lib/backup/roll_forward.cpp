#include "backup/restore.h"
#include "table/replay.h"

namespace reliquary::backup {
namespace {

/// Applies what `source` has that is new and wanted. Returns whether it went on past the target.
bool apply(LogSource& source, table::Replay& replay, const Target& target) {
  const auto log = source.read(replay.head().last.txn);
  while (target.txn != replay.head().last.txn) {
    const table::Record* record = log->next();
    if (record == nullptr) return false;
    if (record->stamp.txn <= replay.head().last.txn) continue;
    if (target.is_before(record->stamp)) break;
    replay.apply(*record, *log);
  }
  return true;
}

}  // namespace

Restored roll_forward(const table::Database& database, LogChain chain, const Target& target) {
  table::Replay replay{database};
  const table::Stamp start = replay.head().last;
  if (target.is_before(start)) {
    throw base::Error{base::Fault::refused, "{} is already past {}: it is at {}",
                      database.directory().native(), target.describe(), describe(start)}
        .advise("a database cannot be rolled back; load an earlier dump, and roll that forward");
  }
  bool met = target.is_met_by(start);
  for (LogSource* source : chain.route(replay.head(), database.directory(), target)) {
    met = apply(*source, replay, target);
  }
  const table::Stamp reached = replay.head().last;
  replay.commit();
  met = met || (target.time && chain.covers(*target.time));
  return {reached, reached.txn.value - start.txn.value, (target.txn || target.time) && !met};
}

}  // namespace reliquary::backup
