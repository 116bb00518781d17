#include "store/settings.h"

#include <charconv>

#include "base/output_file.h"
#include "base/toml_fields.h"
#include "store/directory.h"

namespace reliquary::store {
namespace {

constexpr std::size_t kLongestSettings = std::size_t{1} << 20U;

std::size_t parse_memory(const base::TomlFields& fields) {
  const std::string text = base::lower_case(fields.text("memory"));
  const char* end = text.data() + text.size();
  std::uint32_t count = 0;
  const std::string_view unit = base::trim({std::from_chars(text.data(), end, count).ptr, end});
  if (count > 0 && (unit == "mb" || unit == "mib" || unit == "m")) return std::size_t{count} << 20U;
  if (count > 0 && (unit == "gb" || unit == "gib" || unit == "g")) return std::size_t{count} << 30U;
  throw fields.wrong("memory", R"(a size, such as "256 MB" or "2 GB")");
}

}  // namespace

Settings Settings::read(const base::Path& directory) {
  require_database(directory);
  const base::Path path = directory / kSettingsFile;
  return parse(base::read_small_file(path, kLongestSettings), path);
}

Settings Settings::parse(std::string_view text, const std::string& name) {
  const base::TomlFields fields{text, name};
  if (const auto format = fields.number("format"); format != kFormat) {
    throw base::Error{base::Fault::refused,
                      "{} says format version {}, and this Reliquary knows only version {}", name,
                      format, kFormat};
  }
  fields.allow_only({"format", "database", "logging", "memory"});
  Settings settings{fields.hex<base::UniqueId>("database")};
  if (fields.has("logging")) settings.logging = fields.boolean("logging");
  if (fields.has("memory")) settings.memory = parse_memory(fields);
  return settings;
}

std::string Settings::to_toml() const {
  return fmt::format(
      "# A Reliquary database: see reliquary-formats(5). Leave format and database as they are.\n"
      "format = {}\ndatabase = \"{}\"\n\nlogging = {}\nmemory = \"{} MB\"\n",
      kFormat, base::to_hex(database), logging, memory >> 20U);
}

void Settings::write(const base::Path& directory) const {
  base::OutputFile file{directory / kSettingsFile};
  file.write(to_toml());
  file.commit();
}

}  // namespace reliquary::store
