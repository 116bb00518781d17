#pragma once

#include <cstdint>

#include "exchange/row_writer.h"
#include "machine/tree.h"
#include "query/stream.h"
#include "table/transaction.h"

namespace reliquary::machine {

/// A retrieve, translated and ready to run.
struct Retrieval {
  std::vector<value::Field> fields;
  query::Stream rows;

  /// `view` must outlive the result.
  static Retrieval of(const Retrieve& command, const table::View& view);
};

// Both return the number of tuples.

std::uint64_t retrieve(const Retrieve& command, const table::View& view,
                       const exchange::OpenResult& open_result);
std::uint64_t retrieve_into(const Retrieve& command, const Name& relation,
                            table::Transaction& transaction, const table::View& before);

}  // namespace reliquary::machine
