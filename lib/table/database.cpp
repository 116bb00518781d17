#include "table/database.h"

#include <algorithm>

#include "base/error.h"
#include "table/keys.h"

namespace reliquary::table {

std::unique_ptr<LogReader> Snapshot::log(TxnNumber after) const {
  return read_stored_log(
      *store_, name_,
      {head_.database, std::clamp(after, head_.trimmed, head_.last.txn), head_.last.txn});
}

Database::Database(base::Path directory, Options options)
    : directory_{std::move(directory)},
      options_{std::move(options)},
      settings_{store::Settings::read(directory_)},
      store_{store::open(directory_)} {}

Database Database::open(const base::Path& directory, Options options) {
  return {directory, std::move(options)};
}

Snapshot Database::snapshot() const {
  Snapshot snapshot;
  snapshot.name_ = directory_;
  snapshot.store_ = store_->read();
  snapshot.head_ = read_head(*snapshot.store_);
  snapshot.view_ = view_of(*snapshot.store_, snapshot.head_);
  return snapshot;
}

void Database::trim_log(TxnNumber through) const {
  if (through <= snapshot().head().trimmed) return;
  const auto writer = take_turn();
  Head head = read_head(*writer);
  head.trimmed = std::clamp(through, head.trimmed, head.last.txn);
  writer->erase_range(keys::log({}, 0), keys::log(head.trimmed.next(), 0));
  head.write(*writer);
  writer->commit();
}

std::unique_ptr<store::Writer> Database::take_turn() const {
  return store_->write(options_.wait, options_.command);
}

Head Database::read_head(const store::Reader& store) const {
  Head head = Head::read(store);
  if (head.database != settings_.database) {
    throw base::Error{base::Fault::damaged, "{} is damaged: its {} belongs to another database",
                      directory_.native(), store::kSettingsFile};
  }
  return head;
}

View Database::view_of(const store::Reader& store, const Head& head) const {
  if (!catalog_ || catalog_page_ != head.catalog) {
    catalog_ = std::make_shared<const Catalog>(read_catalog(store, head.catalog));
    catalog_page_ = head.catalog;
  }
  return {&store, catalog_, head.trees, memory()};
}

void create_database(const base::Path& directory, store::Replace replace, const Options& options,
                     const std::function<void(const Database&)>& fill) {
  store::Draft draft{directory, replace};
  {
    const store::Settings settings{base::new_unique_id()};
    settings.write(draft.path());
    const auto writer = store::create(draft.path())->write(options.wait, options.command);
    Head::first(settings.database).write(*writer);
    writer->commit();
    fill(Database::open(draft.path(), options));
  }
  draft.publish();
}

}  // namespace reliquary::table
