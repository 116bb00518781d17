#pragma once

#include <optional>
#include <string>
#include <vector>

#include "table/database.h"

namespace reliquary::mrds {

enum class Detail : std::uint8_t { names, brief, usual, full };

/// What display_mrds_dm is asked for. With no part chosen, it shows the relations.
struct ModelDisplay {
  /// A list of names; or an empty one, for all.
  using Choice = std::optional<std::vector<std::string>>;

  Detail detail = Detail::usual;
  bool as_source = false;
  std::optional<bool> header;  ///< By default, only in full detail.
  bool history = false;
  Choice domains;
  Choice attributes;
  Choice relations;
  Choice indexes;
  bool only_unreferenced_domains = false;
  bool only_unreferenced_attributes = false;
  bool crosses_domains = false;
  bool crosses_attributes = false;
};

std::string describe_model(const table::Database& database, const ModelDisplay& display);

}  // namespace reliquary::mrds
