#pragma once

#include <cstdint>
#include <optional>

#include "base/file.h"

namespace reliquary::exchange {

enum class Format : std::uint8_t { csv, tsv, json };

/// "csv", "tsv" or "json", in any case.
std::optional<Format> format_named(std::string_view name);
std::string_view name_of(Format format);
/// `file` without any `.gz` or `.zst`.
base::Path without_compression(const base::Path& file);
/// What the suffix of that says that it holds.
std::optional<Format> format_of(const base::Path& file);

}  // namespace reliquary::exchange
