#pragma once

#include <string>

#include "table/change.h"

namespace reliquary::backup {

// Parts of a schema as JSON objects, for `audit` to show before and after a change.

std::string table_json(const table::Table& table);
std::string index_json(const table::Heading& heading, const table::Index& index);
std::string altered_json(const table::Table& table);
std::string altered_json(const table::Definition& definition);
std::string altered_json(const table::Access& access);
std::string note_json(const std::string& key, const std::string& text);

}  // namespace reliquary::backup
