#include "mrds/journal_report.h"

#include <algorithm>
#include <set>

#include "base/hash.h"

namespace reliquary::mrds {
namespace {

std::string line(std::string_view label, const auto& value) {
  return fmt::format("{:30}{}\n", fmt::format("{}:", label), value);
}

std::string describe_log(const table::Database& database, JournalDetail detail) {
  const table::Snapshot snapshot = database.snapshot();
  const table::Head& head = snapshot.head();
  std::uint64_t bytes = 0;
  for (const auto log = snapshot.log(); log->next() != nullptr;) {
    bytes += log->sealed().size();
    log->read_parts([&](std::string_view part) { bytes += part.size(); });
  }
  std::string text = line("log of", full_path(database.directory()).native()) +
                     line("control intervals used",
                          (bytes + Journal::kIntervalBytes - 1) / Journal::kIntervalBytes) +
                     line("transactions held", head.last.txn.value - head.trimmed.value);
  if (detail != JournalDetail::full) return text;
  const std::vector<store::User> users = database.other_users();
  return text + line("time last written", multics_time(head.last.time)) +
         line("last record id", head.last.txn) +
         line("users", store::ClaimsFile{database.directory()}.read().claimants.size()) +
         line("transactions", std::ranges::count_if(users, &store::User::is_writing));
}

}  // namespace

std::string describe_journal(const base::Path& path, Session& session, JournalDetail detail) {
  constexpr std::uint64_t kUidMask = (std::uint64_t{1} << 36U) - 1;
  const Journal journal = Journal::read(path);
  const bool is_ours = session.journals().id_of(path) || session.journals().default_path() == path;
  std::set<base::Path> data_bases;
  if (const auto own = journal.data_base()) data_bases.insert(*own);
  const bool has_users =
      !data_bases.empty() && !store::ClaimsFile{*data_bases.begin()}.read().claimants.empty();
  if (data_bases.empty() && is_ours) {
    for (const OpeningRecord& it : session.records()) data_bases.insert(it.directory);
  }
  std::string text =
      line("pathname", path.native()) +
      line("journal uid", fmt::format("{:012o}", base::checksum(path.native()) & kUidMask)) +
      line("activity", is_ours || has_users ? "in use" : "not in use") +
      line("control interval size", base::count_of(Journal::kIntervalBytes, "byte")) +
      line("control intervals", journal.intervals);
  if (journal.storage_limit != 0)
    text += line("transaction storage limit", base::count_of(journal.storage_limit, "byte"));
  for (const base::Path& directory : data_bases) {
    if (detail != JournalDetail::brief)
      text += describe_log(open_model(directory, session.options()), detail);
  }
  return text;
}

}  // namespace reliquary::mrds
