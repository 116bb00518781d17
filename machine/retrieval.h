#pragma once

#include <cstdint>

#include "exchange/row_writer.h"
#include "machine/context.h"
#include "table/transaction.h"

namespace reliquary::machine {

/// A retrieve, translated and ready to run.
struct Retrieval {
  std::vector<value::Field> fields;
  query::Stream rows;

  /// `context` must outlive the result.
  static Retrieval of(const Retrieve& command, Context& context);
};

// Both return the number of tuples.

std::uint64_t retrieve(const Retrieve& command, Context& context,
                       const exchange::OpenResult& open_result);
std::uint64_t retrieve_into(const Retrieve& command, const Name& relation, Context& context,
                            table::Transaction& transaction);

}  // namespace reliquary::machine
