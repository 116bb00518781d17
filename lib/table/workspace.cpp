#include "table/workspace.h"

#include <ranges>

#include "base/error.h"
#include "table/keys.h"

namespace reliquary::table {

namespace {

/// Whoever reads the journal has this much to decode and encode again.
constexpr std::size_t kMostDeferredBytes = std::size_t{4} << 20U;

/// Calls `visit` with the sealed record and the one part of each entry, oldest first.
void for_each_entry(const store::JournalTail& tail,
                    const std::function<void(std::string_view, std::string_view)>& visit) {
  std::vector<std::string_view> entries;
  for (const store::JournalEntry* entry = tail.get(); entry != nullptr;
       entry = entry->previous.get())
    entries.emplace_back(entry->bytes);
  for (const std::string_view entry : entries | std::views::reverse) {
    base::ByteReader in{entry};
    const std::string_view sealed = in.string();
    visit(sealed, in.rest());
  }
}

}  // namespace

Workspace::Workspace(const Database& database, std::unique_ptr<store::Writer> store,
                     std::size_t memory)
    : store_{std::move(store)},
      streak_{database.streak_},
      head_{database.read_head(*store_)},
      view_{database.view_of(*store_, head_)},
      published_catalog_{view_.catalog},
      pages_{*store_, head_.last_page},
      editor_{view_, pages_, memory} {
  store_->erase_range(keys::log(head_.last.txn.next(), 0), keys::kAfterLog);
  if (store_->journal()) apply_journal();
}

void Workspace::apply_journal() {
  if (store_->journal() == streak_->journal) {
    head_.last = streak_->last;
    view_.trees = streak_->trees;
    for (const PageId page : streak_->retired) pages_.retire(page);
    return;
  }
  for_each_entry(store_->journal(), [&](std::string_view sealed, std::string_view part) {
    const Record record = Record::unseal(sealed, head_.last.txn.next());
    if (record.previous != head_.last.hash)
      throw base::Error{base::Fault::damaged,
                        "the data is damaged: its journal does not follow from it"};
    for_each_change(part, [&](Change&& change) { editor_.apply(change); });
    head_.last = record.stamp;
  });
  editor_.update_indexes();
}

View Workspace::set_savepoint() {
  pages_.set_savepoint();
  return view_;
}

void Workspace::roll_back(const View& saved) {
  view_ = saved;
  editor_.forget_index_work();
  pages_.roll_back();
}

void Workspace::add_record(const Record& record, std::string_view sealed, bool is_own) {
  store_->put(keys::log(record.stamp.txn, 0), sealed);
  store_->stage();
  head_.last = record.stamp;
  head_.restored = !is_own;
  if (record.history != head_.lineage.back()) head_.lineage.push_back(record.history);
}

bool Workspace::commit_to_journal(const Record& record, std::string_view sealed) {
  std::size_t changed_bytes = 0;
  for (const Forest::Entry& entry : view_.trees) changed_bytes += entry.tree.changed_bytes();
  const bool is_only_rows = view_.catalog == published_catalog_ &&
                            record.history == head_.lineage.back() && record.parts.size() == 1;
  if (!is_only_rows || pages_.last() != head_.last_page || changed_bytes > kMostDeferredBytes)
    return false;
  base::Bytes entry;
  base::ByteWriter{entry}.string(sealed);
  entry += store_->get(keys::log(record.stamp.txn, 1)).value();
  if (!store_->commit_to_journal(base::view(entry))) return false;
  *streak_ = {true, store_->journal(), record.stamp, std::move(view_.trees), pages_.retired()};
  return true;
}

void Workspace::commit(const Record& record, std::string_view sealed) {
  if (streak_->is_running && commit_to_journal(record, sealed)) return;
  add_record(record, sealed, true);
  publish();
  *streak_ = {true};
}

void Workspace::publish() {
  TxnNumber txn = published_.last.txn;
  for_each_entry(store_->journal(), [&](std::string_view sealed, std::string_view part) {
    txn = txn.next();
    store_->put(keys::log(txn, 0), sealed);
    store_->put(keys::log(txn, 1), part);
  });
  editor_.update_indexes();
  editor_.write_changed_blocks();
  if (view_.catalog != published_catalog_) {
    if (head_.catalog) pages_.retire(head_.catalog);
    head_.catalog = write_catalog(pages_, *view_.catalog);
  }
  // Nothing may be staged from here on: the pages that the old head needs are about to go.
  pages_.finish();
  if (head_.trimmed != published_.trimmed)
    store_->erase_range(keys::log({}, 0), keys::log(head_.trimmed.next(), 0));
  head_.last_page = pages_.last();
  head_.trees = view_.trees;
  head_.write(*store_);
  store_->commit();
}

}  // namespace reliquary::table
