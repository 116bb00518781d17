#include "query/operator.h"

namespace reliquary::query {
namespace {

class Filter final : public Operator {
 public:
  Filter(Input input, std::vector<Condition> conditions)
      : input_{std::move(input)}, condition_{All{std::move(conditions)}} {}

  bool next(Batch& batch) override {
    while (input_.source->next(unfiltered_)) {
      value::select_all(rows_, unfiltered_.rows);
      select(condition_, unfiltered_, rows_);
      if (rows_.empty()) continue;
      if (rows_.size() == unfiltered_.rows) {
        std::swap(batch, unfiltered_);
      } else {
        batch.assign(unfiltered_, input_.slots, rows_);
      }
      return true;
    }
    return false;
  }

  void sift(Slot slot, const std::shared_ptr<const Sieve>& sieve) override {
    input_.source->sift(slot, sieve);
  }

 private:
  Input input_;
  Condition condition_;
  Batch unfiltered_;
  value::Selection rows_;
};

}  // namespace

OperatorPtr filter(Input input, std::vector<Condition> conditions) {
  if (conditions.empty()) return std::move(input.source);
  return std::make_unique<Filter>(std::move(input), std::move(conditions));
}

}  // namespace reliquary::query
