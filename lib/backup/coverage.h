#pragma once

#include <span>
#include <vector>

#include "backup/backups.h"

namespace reliquary::backup {

/// The last of an archive's transactions that is also in `lineage`.
table::TxnNumber last_shared(const Manifest& manifest, const table::Lineage& lineage);

/// What some archives hold of one lineage, going by their manifests. It points into them.
class Coverage {
 public:
  /// Transactions that can be restored to, and so the moments from `from` until `until`.
  struct Span {
    table::TxnNumber first;
    table::TxnNumber last;
    base::Time from;
    std::optional<base::Time> until;  ///< Not known where the archives go on into another history.
  };

  Coverage(std::span<const Archive> archives, table::Lineage lineage);

  /// In order of transaction.
  const std::vector<const Archive*>& fulls() const { return fulls_; }
  const std::vector<const Archive*>& logs() const { return logs_; }

  /// How far the log archives go on from `txn` without a gap.
  table::TxnNumber logged_from(table::TxnNumber txn) const { return follow(txn, false); }
  /// How far a database at `txn` can be rolled forward: that, but only while logging was on.
  table::TxnNumber reach_from(table::TxnNumber txn) const { return follow(txn, true); }
  std::vector<Span> spans() const;

 private:
  table::TxnNumber follow(table::TxnNumber txn, bool needs_changes) const;

  table::Lineage lineage_;
  std::vector<const Archive*> fulls_;
  std::vector<const Archive*> logs_;
};

/// Every lineage that the archives have, oldest first.
std::vector<table::Lineage> lineages_in(std::span<const Archive> archives);

/// How users name a history: the start of its identity.
std::string short_name(const table::History& history);

}  // namespace reliquary::backup
