#include <algorithm>

#include "query/fetcher.h"
#include "query/operator.h"
#include "value/sort.h"

namespace reliquary::query {
namespace {

class IndexScan final : public Operator {
 public:
  IndexScan(const table::View& view, const Scan& scan, table::ObjectId index, table::KeyRange range,
            const Slots& needed)
      : index_{*view.store, view.tree(index)},
        range_{std::move(range)},
        fetcher_{view, scan, needed} {}

  bool next(Batch& batch) override {
    if (done_ == 0) find_ids();
    const std::size_t count = std::min(value::kBatchRows, ids_.size() - done_);
    if (count == 0) return false;
    fetcher_.fetch(ids_.words().subspan(done_, count), batch);
    done_ += count;
    return true;
  }

 private:
  /// In id order, each block is visited once.
  void find_ids() {
    value::Column found;
    index_.find(range_, found);
    ids_.assign(found, value::sort_order(found));
  }

  table::IndexReader index_;
  table::KeyRange range_;
  Fetcher fetcher_;
  value::Column ids_;
  std::size_t done_ = 0;
};

}  // namespace

OperatorPtr index_scan(const table::View& view, const Scan& scan, table::ObjectId index,
                       table::KeyRange range, const Slots& needed) {
  return std::make_unique<IndexScan>(view, scan, index, std::move(range), needed);
}

}  // namespace reliquary::query
