#include "backup/coverage.h"

#include <algorithm>

namespace reliquary::backup {

using table::TxnNumber;

TxnNumber last_shared(const Manifest& manifest, const table::Lineage& lineage) {
  const auto fork = table::first_difference(manifest.lineage, lineage);
  return fork ? std::min(manifest.last.txn, fork->previous()) : manifest.last.txn;
}

Coverage::Coverage(std::span<const Archive> archives, table::Lineage lineage)
    : lineage_{std::move(lineage)} {
  for (const Archive& archive : archives) {
    const TxnNumber shared = last_shared(archive.manifest, lineage_);
    if (archive.is_full() && shared == archive.manifest.last.txn) fulls_.push_back(&archive);
    if (!archive.is_full() && shared > archive.manifest.after) logs_.push_back(&archive);
  }
  for (auto* list : {&fulls_, &logs_})
    std::ranges::stable_sort(*list, {}, [](const Archive* it) { return it->manifest.after; });
}

TxnNumber Coverage::follow(TxnNumber txn, bool needs_changes) const {
  for (const Archive* log : logs_) {
    const Manifest& it = log->manifest;
    if (it.after > txn) break;
    TxnNumber last = last_shared(it, lineage_);
    if (needs_changes && it.last_unlogged > txn)
      last = std::min(last, it.first_unlogged.previous());
    txn = std::max(txn, last);
  }
  return txn;
}

std::vector<Coverage::Span> Coverage::spans() const {
  std::vector<Span> spans;
  for (const Archive* full : fulls_) {
    const table::Stamp& start = full->manifest.last;
    if (spans.empty() || spans.back().last < start.txn)
      spans.push_back({start.txn, {}, start.time});
    spans.back().last = std::max(spans.back().last, reach_from(start.txn));
  }
  for (const auto* list : {&fulls_, &logs_}) {
    for (const Archive* archive : *list) {
      const auto span = std::ranges::find(spans, archive->manifest.last.txn, &Span::last);
      if (span == spans.end() || last_shared(archive->manifest, lineage_) != span->last) continue;
      span->until = std::max(span->until.value_or(span->from), archive->manifest.complete_until());
    }
  }
  return spans;
}

std::vector<table::Lineage> lineages_in(std::span<const Archive> archives) {
  std::vector<table::Lineage> lineages;
  for (const Archive& archive : archives) {
    if (std::ranges::count(lineages, archive.manifest.lineage) == 0)
      lineages.push_back(archive.manifest.lineage);
  }
  return lineages;
}

std::string short_name(const table::History& history) {
  return base::to_hex(history.id).substr(0, 8);
}

}  // namespace reliquary::backup
