#pragma once

#include <optional>
#include <string>

#include "mrds/model.h"
#include "table/database.h"

namespace reliquary::mrds {

struct CreateRequest {
  std::string source;                   ///< Its `.cmdb` may be left off.
  std::optional<std::string> database;  ///< By default, the source's name.
  bool force = false;
  bool list = false;  ///< Whether to write NAME.list in the working directory.
};

/// Compiles a data model source into an empty data base, and returns its directory.
base::Path create_data_base(const CreateRequest& request, const table::Options& options);

/// The table that holds a relation.
table::Table table_for(const Model& model, const Relation& relation);

}  // namespace reliquary::mrds
