#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "base/file.h"
#include "base/hash.h"

namespace reliquary::store {

/// The version of everything in a database's directory.
inline constexpr std::uint64_t kFormat = 1;
inline constexpr std::string_view kSettingsFile = "reliquary.toml";

/// What `reliquary.toml` holds.
struct Settings {
  base::UniqueId database{};
  bool logging = true;
  /// What one command should keep to, by moving large work to disk.
  std::size_t memory = std::size_t{1} << 30U;

  /// Throws `not_found` if `directory` is not a database, and `refused` if its format is unknown.
  static Settings read(const base::Path& directory);
  /// `name` is what errors call the text.
  static Settings parse(std::string_view text, const std::string& name);

  std::string to_toml() const;
  void write(const base::Path& directory) const;
};

}  // namespace reliquary::store
