#include "backup/log_chain.h"

#include <algorithm>

#include "backup/coverage.h"
#include "backup/source_kind.h"
#include "table/replay.h"

namespace reliquary::backup {
namespace {

using base::Error;
using base::Fault;
using table::TxnNumber;

/// Throws unless the two agree on every transaction up to `wanted`, which both have.
void check_same_history(const Manifest& log, const std::string& log_name, const Manifest& base,
                        const std::string& base_name, TxnNumber wanted) {
  if (const auto fork = table::first_difference(log.lineage, base.lineage);
      fork && *fork <= wanted) {
    throw table::forked_history(log_name, base_name, *fork);
  }
  if (log.last.txn == wanted && base.last.txn == wanted && log.last.hash != base.last.hash) {
    throw table::forked_history(log_name, base_name, wanted);
  }
}

std::string missing(TxnNumber after, TxnNumber last) {
  return describe(table::LogSpan{{}, after, last}) +
         (after.next() == last ? " is missing" : " are missing");
}

std::string stop_before_gap(TxnNumber reached) {
  return fmt::format("nothing was applied; use --until-txn {} to stop before the gap", reached);
}

}  // namespace

LogChain::LogChain(std::vector<std::string> names, std::string history, table::Options options)
    : names_{std::move(names)}, history_{std::move(history)}, options_{std::move(options)} {
  for (const std::string& name : names_) {
    if (kind_of(name) == SourceKind::backups) directories_.emplace_back(name);
  }
  gather();
  for (const Backups& directory : directories_) {
    for (const Error& error : directory.unreadable()) options_.warn(error.what());
    if (!directory.state())
      throw Error{Fault::not_found, "{} holds no archives", directory.directory().native()};
  }
}

void LogChain::release() {
  sources_.clear();
  holds_.clear();
}

void LogChain::gather() {
  release();
  // Databases come first: what one has trimmed by then is in a directory already.
  for (const std::string& name : names_) {
    const SourceKind kind = kind_of(name);
    if (kind == SourceKind::database)
      sources_.emplace_back(table::Database::open(store::locate(name), options_));
    if (kind == SourceKind::archive) sources_.emplace_back(base::Path{name});
  }
  const std::size_t named = sources_.size();
  for (Backups& directory : directories_) {
    if (auto hold = directory.hold()) holds_.push_back(std::move(*hold));
    directory.refresh();
    for (const Archive& archive : directory.archives()) {
      if (!archive.is_full()) sources_.emplace_back(archive);
    }
  }
  choose_lineage();
  for (std::size_t at = history_.empty() ? named : 0; lineage_ && at < sources_.size(); ++at)
    sources_[at].keep_to(*lineage_);
  std::erase_if(sources_, [](const LogSource& it) {
    return it.last() <= it.manifest().after && it.last() != it.manifest().last.txn;
  });
  std::ranges::stable_sort(sources_, {},
                           [](const LogSource& source) { return source.manifest().after; });
}

void LogChain::choose_lineage() {
  lineage_.reset();
  std::vector<table::Lineage> known;
  for (const LogSource& source : sources_) known.push_back(source.manifest().lineage);
  for (const Backups& directory : directories_) {
    if (history_.empty() && !lineage_ && directory.state()) lineage_ = directory.state()->lineage;
    std::ranges::copy(lineages_in(directory.archives()), std::back_inserter(known));
  }
  if (history_.empty()) return;
  for (const table::Lineage& lineage : known) {
    for (auto history = lineage.begin(); history != lineage.end(); ++history) {
      if (!base::to_hex(history->id).starts_with(history_)) continue;
      if (lineage_ && lineage_->back() != *history)
        throw Error{Fault::usage, "more than one history starts with {}", history_};
      lineage_.emplace(lineage.begin(), history + 1);
    }
  }
  if (!lineage_)
    throw Error{Fault::not_found, "there is no history {} in {}; dbshow lists them",
                base::quote(history_), name()};
}

const table::Catalog* LogChain::catalog() const {
  const auto database = std::ranges::find_if(sources_, &LogSource::catalog);
  return database != sources_.end() ? database->catalog() : nullptr;
}

table::LogSpan LogChain::span() const {
  if (sources_.empty()) return {};
  table::LogSpan all = sources_.front().manifest().span();
  all.last = std::ranges::max_element(sources_, {}, &LogSource::last)->last();
  return all;
}

std::vector<LogSource*> LogChain::route(const Manifest& start, const std::string& name,
                                        const Target& target) {
  for (const LogSource& source : sources_) {
    if (source.manifest().database == start.database) continue;
    throw Error{Fault::refused, "{} is the log of another database than {}", source.name(), name};
  }
  for (const Backups& directory : directories_) {
    if (directory.state() && directory.state()->database != start.database) {
      throw Error{Fault::refused, "{} holds the archives of another database than {}",
                  directory.directory().native(), name};
    }
  }
  std::vector<LogSource*> route;
  TxnNumber reached = start.last.txn;
  if (const auto fork = table::first_difference(lineage_.value_or(start.lineage), start.lineage);
      fork && *fork <= reached) {
    throw table::forked_history(this->name(), name, *fork);
  }
  bool is_met = target.is_met_by(start.last);
  // A transaction is stamped before it can be seen, so this is relied on only where the log stops.
  const auto is_covered = [&] { return target.time && covers(reached, *target.time); };
  for (LogSource& source : sources_) {
    const Manifest& log = source.manifest();
    const std::string& before = route.empty() ? name : route.back()->name();
    check_same_history(log, source.name(), route.empty() ? start : route.back()->manifest(), before,
                       std::min({reached, source.last(), target.txn.value_or(reached)}));
    if (is_met || source.last() <= reached) continue;
    if (log.after > reached && is_covered()) break;
    if (log.after > reached) {
      throw Error{Fault::not_found, "{} between {} and {}", missing(reached, log.after), before,
                  source.name()}
          .advise(stop_before_gap(reached));
    }
    route.push_back(&source);
    reached = source.last();
    is_met =
        reached == log.last.txn ? target.is_met_by(log.last) : target.txn && *target.txn <= reached;
  }
  if (!is_met && !is_covered()) check_end(reached, route.empty() ? name : route.back()->name());
  return route;
}

/// Throws if a directory has, or may have, lost what came after `reached`.
void LogChain::check_end(TxnNumber reached, const std::string& name) const {
  for (const Backups& directory : directories_) {
    const auto& state = directory.state();
    if (!state || state->lineage != lineage_) continue;
    if (const TxnNumber last = state->last_logged; reached < last) {
      throw Error{Fault::not_found, "{} from {}, after {}", missing(reached, last),
                  directory.directory().native(), name}
          .advise(stop_before_gap(reached));
    }
    if (state->id == base::UniqueId{} && !directory.unreadable().empty()) {
      throw Error{Fault::damaged,
                  "an archive that cannot be read may hold what follows transaction {}", reached}
          .advise(stop_before_gap(reached));
    }
  }
}

bool LogChain::covers(TxnNumber txn, base::Time time) const {
  const auto source_covers = [&](const LogSource& source) {
    return source.manifest().last.txn == txn && source.last() == txn &&
           source.manifest().complete_until() >= time;
  };
  const auto directory_covers = [&](const Backups& directory) {
    const auto& state = directory.state();
    return state && state->lineage == lineage_ && state->checked >= time &&
           std::max(state->last_full, state->last_logged) == txn;
  };
  return std::ranges::any_of(sources_, source_covers) ||
         std::ranges::any_of(directories_, directory_covers);
}

std::optional<Error> LogChain::full_dump_beyond(TxnNumber reached) const {
  for (const Backups& directory : directories_) {
    const auto& state = directory.state();
    if (!state || !lineage_) continue;
    TxnNumber latest = state->lineage == lineage_ ? state->last_full : TxnNumber{};
    for (const Coverage coverage{directory.archives(), *lineage_};
         const Archive* full : coverage.fulls())
      latest = std::max(latest, full->manifest.last.txn);
    if (latest <= reached) continue;
    return Error{Fault::not_found,
                 "{} has no log from transaction {} on to its dump of transaction {}",
                 directory.directory().native(), reached.next(), latest};
  }
  return std::nullopt;
}

bool LogChain::ends_before(base::Time time) const {
  return std::ranges::all_of(
      sources_, [&](const LogSource& source) { return source.manifest().last.time < time; });
}

Error LogChain::lacks(TxnNumber txn) const {
  return {Fault::not_found, "transaction {} is not in {}, which holds {}", txn, name(),
          describe(span())};
}

void LogChain::read(TxnNumber after, Gaps gaps,
                    const std::function<bool(const table::Record&, table::LogReader&)>& visit) {
  after = std::max(after, span().after);
  for (LogSource& source : sources_) {
    if (source.last() <= after) continue;
    if (source.manifest().after > after) {
      const std::string gap =
          fmt::format("{} before {}", missing(after, source.manifest().after), source.name());
      if (gaps == Gaps::refuse) throw Error{Fault::not_found, "{}", gap};
      options_.warn(gap);
    }
    const auto log = source.read(after);
    for (const table::Record* record = nullptr;
         after < source.last() && (record = log->next()) != nullptr;) {
      if (record->stamp.txn <= after) continue;
      after = record->stamp.txn;
      if (!visit(*record, *log)) return;
    }
  }
}

}  // namespace reliquary::backup
