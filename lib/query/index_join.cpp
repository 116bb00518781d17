#include <algorithm>

#include "query/fetcher.h"
#include "query/operator.h"
#include "value/key.h"
#include "value/sort.h"

namespace reliquary::query {
namespace {

/// The pairs that are gathered, to be fetched in id order, before any is passed on.
constexpr std::size_t kPairsAtOnce = 16 * value::kBatchRows;

class IndexJoin final : public Operator {
 public:
  IndexJoin(const table::View& view, Input outer, std::vector<Expression> keys, const Scan& scan,
            table::ObjectId index, const Slots& needed)
      : outer_{std::move(outer)},
        key_expressions_{std::move(keys)},
        index_{*view.store, view.tree(index)},
        fetcher_{view, scan, needed} {}

  bool next(Batch& batch) override {
    while (pairs_done_ == ids_.size()) {
      if (keys_done_ == key_order_.size() && !read_outer()) return false;
      find_pairs();
    }
    const std::size_t count = std::min(value::kBatchRows, ids_.size() - pairs_done_);
    batch.assign(outer_rows_, outer_.slots, {partners_.data() + pairs_done_, count});
    fetcher_.fetch(ids_.words().subspan(pairs_done_, count), batch);
    pairs_done_ += count;
    return true;
  }

 private:
  bool read_outer() {
    if (!outer_.source->next(outer_rows_)) return false;
    const ValueList values{key_expressions_, outer_rows_};
    const std::vector<value::Filler> fillers = fillers_of(key_expressions_);
    keys_.reset(value::Layout::strings);
    for (std::size_t row = 0; row < outer_rows_.rows; ++row) {
      if (std::ranges::any_of(values.columns(),
                              [&](const auto* column) { return column->is_missing(row); })) {
        keys_.push_missing();
        continue;
      }
      for (std::size_t at = 0; at < fillers.size(); ++at) {
        value::append_key(keys_.open_string(), *values.columns()[at], row, fillers[at]);
      }
      keys_.end_string();
    }
    key_order_ = value::sort_order(keys_);
    keys_done_ = 0;
    return true;
  }

  void find_pairs() {
    value::Column found;
    value::Selection finders;
    while (keys_done_ < key_order_.size() && found.size() < kPairsAtOnce) {
      const std::uint32_t row = key_order_[keys_done_++];
      if (!keys_.is_missing(row))
        index_.find(table::KeyRange::starting_with(keys_.string(row)), found);
      finders.fill_to(found.size(), row);
    }
    const value::Selection order = value::sort_order(found);
    ids_.assign(found, order);
    partners_.clear();
    for (const std::uint32_t pair : order) partners_.push_back(finders[pair]);
    pairs_done_ = 0;
  }

  Input outer_;
  std::vector<Expression> key_expressions_;
  table::IndexReader index_;
  Fetcher fetcher_;
  Batch outer_rows_;
  value::Column keys_;
  value::Selection key_order_;
  std::size_t keys_done_ = 0;
  value::Column ids_;
  value::Selection partners_;  ///< The outer row for each of `ids_`.
  std::size_t pairs_done_ = 0;
};

}  // namespace

OperatorPtr index_join(const table::View& view, Input outer, std::vector<Expression> keys,
                       const Scan& scan, table::ObjectId index, const Slots& needed) {
  return std::make_unique<IndexJoin>(view, std::move(outer), std::move(keys), scan, index, needed);
}

}  // namespace reliquary::query
