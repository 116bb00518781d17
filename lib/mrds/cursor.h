#pragma once

#include <memory>
#include <optional>

#include "query/stream.h"
#include "table/reading.h"
#include "table/spill.h"

namespace reliquary::mrds {

/// The rows of a query, one at a time.
class Cursor {
 public:
  /// `readings` are those that the query looks at, the first being the data base's.
  Cursor(std::vector<std::shared_ptr<table::Reading>> readings, const query::Plan& plan,
         std::vector<query::Expression> outputs)
      : readings_{std::move(readings)},
        stream_{std::in_place, readings_.front()->view(), plan, std::move(outputs)} {}

  const query::Step& step() const { return stream_->step(); }
  bool is_of_transaction() const {
    return !readings_.empty() && readings_.front()->is_of_transaction();
  }

  /// False at the end.
  bool advance();
  const value::ColumnRefs& columns() const { return columns_; }
  std::size_t row() const { return next_row_ - 1; }

  /// Reads all that is left into a scratch file, so that the data base may change.
  void detach();

 private:
  std::vector<std::shared_ptr<table::Reading>> readings_;
  std::optional<query::Stream> stream_;
  value::ColumnRefs columns_;
  std::size_t next_row_ = 0;
  table::Spill spill_;
  table::Spill::Run run_;
  table::Block held_;
  std::exception_ptr failure_;  ///< What `detach` met, for when the rows before it have been given.
};

}  // namespace reliquary::mrds
