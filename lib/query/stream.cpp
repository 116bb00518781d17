#include "query/stream.h"

namespace reliquary::query {

Stream::Stream(const table::View& view, const Plan& plan, std::vector<Expression> outputs)
    : store_{view.store}, outputs_{std::move(outputs)} {
  Slots needed;
  for (const Expression& output : outputs_) collect_slots(output, needed);
  planned_ = plan_query(view, plan, needed);
}

Stream Stream::of_table(const table::View& view, const table::Table& table) {
  Scan scan{table.id};
  std::vector<Expression> outputs;
  for (const std::size_t column : table.all_columns()) {
    const Slot slot{column + 1};
    scan.columns[slot] = column;
    outputs.push_back(reference(slot, table.columns[column].type));
  }
  return {view, make_plan(std::move(scan)), std::move(outputs)};
}

const value::ColumnRefs* Stream::next() {
  const bool more = planned_.source->next(batch_);
  store_->confirm();
  if (!more) return nullptr;
  values_ = ValueList{outputs_, batch_};
  return &values_.columns();
}

}  // namespace reliquary::query
