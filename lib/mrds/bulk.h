#pragma once

#include <optional>
#include <string>
#include <vector>

#include "store/claims.h"
#include "table/database.h"

namespace reliquary::mrds {

// Work on whole relations, under a scope of its own.

struct CopyRequest {
  std::optional<std::string> relation;
  store::Operations input_prevents = store::kWriting;
  store::Operations output_prevents = store::kWriting;
  std::uint64_t group_size = 0;  ///< The tuples in each transaction, or 0 for all in one.
  /// Whether the output must be empty and have the same relations, though perhaps other indexes.
  bool is_new_version = false;
};

struct Copied {
  std::string relation;
  std::uint64_t tuples = 0;
};

/// Values are copied as they are stored, and are checked by the output's procedures.
std::vector<Copied> copy_data(const table::Database& input, const table::Database& output,
                              const CopyRequest& request);

/// Deletes every tuple, and says how many there were.
std::uint64_t unpopulate(const table::Database& database);

}  // namespace reliquary::mrds
