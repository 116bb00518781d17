#include "exchange/format.h"

#include "base/names.h"

namespace reliquary::exchange {

std::optional<Format> format_named(std::string_view name) {
  const std::string lowered = base::lower_case(name);
  if (lowered == "csv") return Format::csv;
  if (lowered == "tsv") return Format::tsv;
  if (lowered == "json") return Format::json;
  return std::nullopt;
}

std::optional<Format> format_of(const base::Path& file) {
  const std::string suffix = base::lower_case(file.extension().native());
  if (suffix == ".jsonl" || suffix == ".ndjson") return Format::json;
  return suffix.empty() ? std::nullopt : format_named(suffix.substr(1));
}

}  // namespace reliquary::exchange
