#pragma once

#include "backup/restore.h"
#include "store/location.h"

namespace reliquary::backup {

/// A private directory in $TMPDIR, which is removed afterwards even if we are killed.
class Scratch {
 public:
  Scratch() { store::restrict_directory(draft_.path(), 0); }

  const base::Path& path() const { return draft_.path(); }
  /// Loads the latest state of an archive, or of a directory of them.
  table::Database restore(const std::string& source, const table::Options& options) const {
    const store::LocalOnly local;
    load(source, path() / "trial.db", store::Replace::never, {}, options);
    return table::Database::open(path() / "trial.db", options);
  }

 private:
  static store::Draft make() {
    const store::LocalOnly local;
    return {
        base::scratch_directory() / fmt::format("trial-{}", base::to_hex(base::new_unique_id())),
        store::Replace::never};
  }

  store::Draft draft_ = make();
};

}  // namespace reliquary::backup
