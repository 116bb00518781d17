#include "store/settings.h"

#include "base/output_file.h"
#include "base/toml_fields.h"
#include "store/directory.h"

namespace reliquary::store {
namespace {

constexpr std::size_t kLongestSettings = std::size_t{1} << 20U;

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
  fields.allow_only({"format", "database", "logging"});
  Settings settings{fields.hex<base::UniqueId>("database")};
  if (fields.has("logging")) settings.logging = fields.boolean("logging");
  return settings;
}

std::string Settings::to_toml() const {
  return fmt::format(
      "# A Reliquary database: see reliquary-formats(5). Leave format and database as they are.\n"
      "format = {}\ndatabase = \"{}\"\n\nlogging = {}\n",
      kFormat, base::to_hex(database), logging);
}

void Settings::write(const base::Path& directory) const {
  base::OutputFile file{directory / kSettingsFile};
  file.write(to_toml());
  file.commit();
}

}  // namespace reliquary::store
