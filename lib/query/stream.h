#pragma once

#include <string>
#include <vector>

#include "query/planner.h"

namespace reliquary::query {

/// A running query. Rows are worked out as they are asked for.
class Stream {
 public:
  /// `view` must outlive the stream. There is at least one output.
  Stream(const table::View& view, const Plan& plan, std::vector<Expression> outputs);
  /// All the columns of a table, in the order of its row ids.
  static Stream of_table(const table::View& view, const table::Table& table);

  /// The next rows, a column for each output; null at the end. They last until the next call.
  const value::ColumnRefs* next();
  const Step& step() const { return planned_.step; }

 private:
  const store::Reader* store_;
  std::vector<Expression> outputs_;
  Planned planned_;
  Batch batch_;
  ValueList values_;
};

}  // namespace reliquary::query
