#include "mrds/cursor.h"

namespace reliquary::mrds {
namespace {

table::Block copy_of(const value::ColumnRefs& columns) {
  table::Block block;
  for (const value::Column* column : columns) block.columns.push_back(*column);
  if (!columns.empty())
    std::fill_n(block.ids.extend(columns.front()->size()), columns.front()->size(), 0);
  return block;
}

}  // namespace

bool Cursor::advance() {
  if (columns_.empty() || next_row_ == columns_.front()->size()) {
    columns_.clear();
    next_row_ = 0;
    if (stream_) {
      const value::ColumnRefs* rows = stream_->next();
      if (rows == nullptr) return false;
      columns_ = *rows;
    } else {
      if (run_.empty() && failure_) std::rethrow_exception(failure_);
      if (run_.empty()) return false;
      columns_ = value::refs_to((held_ = spill_.read(run_)).columns);
    }
  }
  ++next_row_;
  return true;
}

void Cursor::detach() {
  if (!stream_) return;
  columns_ = value::refs_to((held_ = copy_of(columns_)).columns);
  try {
    while (const value::ColumnRefs* rows = stream_->next()) spill_.write(run_, copy_of(*rows));
  } catch (const base::Error&) {
    failure_ = std::current_exception();
  }
  stream_.reset();
  readings_.clear();
}

}  // namespace reliquary::mrds
