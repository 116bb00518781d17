#pragma once

#include <optional>
#include <string>
#include <vector>

#include "base/error.h"
#include "table/database.h"

namespace reliquary::mrds {

struct SubmodelDisplay {
  enum class Form : std::uint8_t { brief, full, source, relation_names };
  Form form = Form::brief;
  bool shows_access = true;
  std::vector<std::string> relations;  ///< None for all.
};

struct SubmodelReport {
  std::string text;
  std::optional<base::Error> unknown;  ///< For the relations that were asked for and left out.
  std::string missing;                 ///< The same, as comments for a file.
};

SubmodelReport describe_submodel(const table::Database& submodel, const SubmodelDisplay& display);

/// What display_mrds_db_access shows.
std::string describe_access(const table::Database& view, const std::vector<std::string>& relations,
                            bool is_brief);

}  // namespace reliquary::mrds
