#pragma once

#include <memory>
#include <optional>
#include <string>

#include "backup/archive.h"
#include "backup/backups.h"
#include "table/database.h"

namespace reliquary::backup {

/// Somewhere that a log can be read from: a log archive, or a database as it is now.
class LogSource {
 public:
  /// `path` may be "-".
  explicit LogSource(const base::Path& path);
  explicit LogSource(const Archive& archive) : name_{archive.path}, manifest_{archive.manifest} {}
  explicit LogSource(const table::Database& database);

  const std::string& name() const { return name_; }
  const Manifest& manifest() const { return manifest_; }
  /// The last transaction that is wanted from it: less than all if it goes on into another history.
  table::TxnNumber last() const { return std::min(manifest_.last.txn, limit_); }
  void keep_to(const table::Lineage& lineage);
  /// Null for an archive.
  const table::Catalog* catalog() const {
    return snapshot_ ? snapshot_->view().catalog.get() : nullptr;
  }

  /// Only once. The reader may start at any transaction up to the one after `after`, and must not
  /// outlive the source.
  std::unique_ptr<table::LogReader> read(table::TxnNumber after = {});

 private:
  std::string name_;
  Manifest manifest_;
  table::TxnNumber limit_{UINT64_MAX};
  std::optional<table::Snapshot> snapshot_;
  /// Kept open only if it is a pipe, since there can be thousands of sources.
  std::unique_ptr<ArchiveReader> archive_;
};

/// The log in an archive that is open.
std::unique_ptr<table::LogReader> read_log(std::unique_ptr<ArchiveReader> archive);

/// "transactions 3 to 7", "transaction 3" or "no transactions".
std::string describe(const table::LogSpan& span);

}  // namespace reliquary::backup
