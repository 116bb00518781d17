#include "query/evaluate.h"
#include "query/operator.h"

namespace reliquary::query {
namespace {

class Concatenated final : public Operator {
 public:
  Concatenated(std::vector<OperatorPtr> sources, Concatenation plan)
      : sources_{std::move(sources)}, plan_{std::move(plan)} {}

  bool next(Batch& batch) override {
    for (; current_ < sources_.size(); sources_[current_++].reset()) {
      if (!sources_[current_]->next(rows_)) continue;
      for (std::size_t at = 0; at < plan_.slots.size(); ++at)
        batch[plan_.slots[at]] = *evaluate(plan_.inputs[current_].values[at], rows_);
      batch.rows = rows_.rows;
      return true;
    }
    return false;
  }

 private:
  std::vector<OperatorPtr> sources_;
  Concatenation plan_;
  std::size_t current_ = 0;
  Batch rows_;
};

}  // namespace

OperatorPtr concatenation(std::vector<OperatorPtr> sources, const Concatenation& plan) {
  return std::make_unique<Concatenated>(std::move(sources), plan);
}

}  // namespace reliquary::query
