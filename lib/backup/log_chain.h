#pragma once

#include <string>
#include <vector>

#include "backup/log_source.h"
#include "backup/target.h"

namespace reliquary::backup {

/// Logs, given in any order, that are to be applied one after another.
class LogChain {
 public:
  /// Each name is as LogSource takes it.
  static LogChain gather(const std::vector<std::string>& names);

  /// The sources that take the database `name` from `head` to `target`, or as near as they go, in
  /// order. From their manifests alone it refuses another database's log, a fork, and a gap.
  std::vector<LogSource*> route(const table::Head& head, const std::string& name,
                                const Target& target);

  /// Whether any source was made at or after `time`, and so lacks nothing from before it.
  bool covers(base::Time time) const;

 private:
  std::vector<LogSource> sources_;
};

}  // namespace reliquary::backup
