#include "table/workspace.h"

#include "table/keys.h"

namespace reliquary::table {

Workspace::Workspace(const Database& database, std::size_t memory)
    : store_{database.take_turn()},
      head_{database.read_head(*store_)},
      view_{database.view_of(*store_, head_)},
      published_catalog_{view_.catalog},
      pages_{*store_, head_.last_page},
      editor_{view_, pages_, memory} {
  store_->erase_range(keys::log(head_.last.txn.next(), 0), keys::kAfterLog);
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

void Workspace::publish() {
  editor_.update_indexes();
  editor_.write_changed_blocks();
  if (view_.catalog != published_catalog_) {
    if (head_.catalog) pages_.retire(head_.catalog);
    head_.catalog = write_catalog(pages_, *view_.catalog);
  }
  // Nothing may be staged from here on: the pages that the old head needs are about to go.
  pages_.finish();
  head_.last_page = pages_.last();
  head_.trees = view_.trees;
  head_.write(*store_);
  store_->commit();
}

}  // namespace reliquary::table
