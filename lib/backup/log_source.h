#pragma once

#include <memory>
#include <optional>
#include <string>

#include "backup/archive.h"
#include "table/database.h"

namespace reliquary::backup {

/// Somewhere that a log can be read from: a log archive, or a database as it is now.
class LogSource {
 public:
  /// `name` is a file, "-", or a database as store::locate takes it.
  explicit LogSource(const std::string& name);

  const std::string& name() const { return name_; }
  const Manifest& manifest() const { return manifest_; }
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
  std::optional<table::Snapshot> snapshot_;
  /// Kept open only if it is a pipe, since there can be thousands of sources.
  std::unique_ptr<ArchiveReader> archive_;
};

/// "transactions 3 to 7", "transaction 3" or "no transactions".
std::string describe(const table::LogSpan& span);

}  // namespace reliquary::backup
