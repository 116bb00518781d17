#pragma once

#include <list>
#include <string>
#include <vector>

#include "backup/log_source.h"
#include "backup/target.h"

namespace reliquary::backup {

/// Logs, given in any order, that are to be read one after another.
class LogChain {
 public:
  /// Each name is an archive, a database, or a directory of archives, which is held against
  /// removals until `release`. Only one history is followed: the one that `history` starts the
  /// identity of, or else a directory's current one.
  LogChain(std::vector<std::string> names, std::string history, table::Options options);

  /// Lets go of the sources; and looks at them again, for what is new.
  void release();
  void gather();

  /// The history that is followed, if one has been chosen.
  const std::optional<table::Lineage>& lineage() const { return lineage_; }
  const table::Options& options() const { return options_; }
  const std::list<Backups>& directories() const { return directories_; }
  /// That of a database among the sources, or null.
  const table::Catalog* catalog() const;
  /// From the first transaction of any source to the last of any.
  table::LogSpan span() const;
  std::string name() const {
    return sources_.size() == 1 && directories_.empty() ? sources_.front().name() : names_.front();
  }

  /// The sources that take `name` from `start` to `target`, or as near as they go, in order. From
  /// their manifests alone it refuses another database's log, a fork, and a gap.
  std::vector<LogSource*> route(const Manifest& start, const std::string& name,
                                const Target& target);
  /// Whether `txn` is known to have been the last one committed at `time`, or a later one.
  bool covers(table::TxnNumber txn, base::Time time) const;
  /// The complaint, if a directory has had a full dump later than the logs `reached`.
  std::optional<base::Error> full_dump_beyond(table::TxnNumber reached) const;

  /// Whether the last transaction was made before `time`.
  bool ends_before(base::Time time) const;

  /// The error for a transaction that is asked for and is not there.
  base::Error lacks(table::TxnNumber txn) const;
  enum class Gaps : std::uint8_t { warn, refuse };
  /// Calls `visit` for each record after `after`, until it returns false.
  void read(table::TxnNumber after, Gaps gaps,
            const std::function<bool(const table::Record&, table::LogReader&)>& visit);

 private:
  void choose_lineage();
  void check_end(table::TxnNumber reached, const std::string& name) const;

  std::vector<std::string> names_;
  std::string history_;
  table::Options options_;
  std::list<Backups> directories_;
  std::vector<base::File> holds_;
  std::vector<LogSource> sources_;
  std::optional<table::Lineage> lineage_;
};

}  // namespace reliquary::backup
