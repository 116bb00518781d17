#include "exchange/format.h"

#include "base/compression.h"
#include "base/names.h"

namespace reliquary::exchange {

std::optional<Format> format_named(std::string_view name) {
  const std::string lowered = base::lower_case(name);
  if (lowered == "csv") return Format::csv;
  if (lowered == "tsv") return Format::tsv;
  if (lowered == "json") return Format::json;
  return std::nullopt;
}

std::string_view name_of(Format format) {
  return format == Format::csv ? "csv" : (format == Format::tsv ? "tsv" : "json");
}

base::Path without_compression(const base::Path& file) {
  const bool is_plain = base::compression_named_by(file.native()) == base::Compression::none;
  return is_plain ? file : base::Path{file}.replace_extension();
}

std::optional<Format> format_of(const base::Path& file) {
  const std::string suffix = base::lower_case(without_compression(file).extension().native());
  if (suffix == ".jsonl" || suffix == ".ndjson") return Format::json;
  return suffix.empty() ? std::nullopt : format_named(suffix.substr(1));
}

}  // namespace reliquary::exchange
