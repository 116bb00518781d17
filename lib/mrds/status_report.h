#pragma once

#include <optional>
#include <string>
#include <vector>

#include "mrds/session.h"

namespace reliquary::mrds {

/// What display_mrds_db_status is asked for.
struct StatusDisplay {
  enum class Form : std::uint8_t { brief, usual, full };
  Form form = Form::usual;
  std::optional<std::string> user;
  std::optional<std::uint64_t> process;
};

std::string describe_status(const table::Database& view, const StatusDisplay& display);
std::string describe_population(const table::Database& view,
                                const std::vector<std::string>& relations, bool shows_indexes);
std::string describe_version(const std::string& path, table::Options options);

std::string describe_openings(const Session& session);
std::string describe_scopes(Session& session);

}  // namespace reliquary::mrds
