#include "backup/log_chain.h"

#include <algorithm>

#include "table/replay.h"

namespace reliquary::backup {
namespace {

using base::Error;
using base::Fault;

/// A database, or a log, by where it has got to.
struct Point {
  const std::string* name;
  const table::Stamp* last;
  const std::vector<table::History>* lineage;
};

Point end_of(const LogSource& source) {
  return {&source.name(), &source.manifest().last, &source.manifest().lineage};
}

/// Throws unless the two agree on every transaction that both have and that `target` wants.
void check_same_history(const Point& log, const Point& base, const Target& target) {
  const table::TxnNumber both = std::min(log.last->txn, base.last->txn);
  const table::TxnNumber wanted = std::min(both, target.txn.value_or(both));
  if (const auto fork = table::first_difference(*log.lineage, *base.lineage);
      fork && *fork <= wanted) {
    throw table::forked_history(*log.name, *base.name, *fork);
  }
  if (log.last->txn == wanted && base.last->txn == wanted && log.last->hash != base.last->hash) {
    throw table::forked_history(*log.name, *base.name, wanted);
  }
}

Error gap(const Point& reached, const LogSource& next, bool at_start) {
  const table::LogSpan missing{{}, reached.last->txn, next.manifest().after};
  Error error{Fault::not_found,  "{} {} missing between {} and {}",
              describe(missing), missing.after.next() == missing.last ? "is" : "are",
              *reached.name,     next.name()};
  return error.advise(
      at_start ? "nothing was applied; add the log archives that came before"
               : fmt::format("nothing was applied; use --until-txn {} to stop before the gap",
                             missing.after));
}

}  // namespace

LogChain LogChain::gather(const std::vector<std::string>& names) {
  LogChain chain;
  for (const std::string& name : names) chain.sources_.emplace_back(name);
  std::ranges::stable_sort(chain.sources_, {},
                           [](const LogSource& source) { return source.manifest().after; });
  return chain;
}

std::vector<LogSource*> LogChain::route(const table::Head& head, const std::string& name,
                                        const Target& target) {
  Point reached{&name, &head.last, &head.lineage};
  for (const LogSource& source : sources_) {
    if (source.manifest().database != head.database) {
      throw Error{Fault::refused, "{} is the log of another database than {}", source.name(), name};
    }
  }
  std::vector<LogSource*> route;
  for (LogSource& source : sources_) {
    check_same_history(end_of(source), reached, target);
    if (target.is_met_by(*reached.last) || source.manifest().last.txn <= reached.last->txn)
      continue;
    if (source.manifest().after > reached.last->txn) throw gap(reached, source, route.empty());
    route.push_back(&source);
    reached = end_of(source);
  }
  return route;
}

bool LogChain::covers(base::Time time) const {
  return std::ranges::any_of(
      sources_, [&](const LogSource& source) { return source.manifest().written >= time; });
}

}  // namespace reliquary::backup
