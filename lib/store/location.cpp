#include "store/location.h"

#include <unistd.h>

#include "base/hash.h"
#include "base/output_file.h"
#include "base/toml_fields.h"
#include "store/directory.h"
#include "store/postgres/connection.h"

namespace reliquary::store {
namespace {

constexpr std::string_view kLocal = "local";

std::optional<std::string> chosen;
thread_local int local_only = 0;

}  // namespace

std::optional<Location> Location::of(const base::Path& directory) {
  const base::Path path = directory / kFile;
  if (::access(path.c_str(), F_OK) != 0) return std::nullopt;
  const std::string text = base::read_small_file(path, std::size_t{1} << 20U);
  try {
    const base::TomlFields fields{text, path};
    fields.allow_only({"uri", "name"});
    postgres::check_uri(fields.text("uri"));
    return Location{fields.text("uri"), base::to_hex(fields.hex<base::UniqueId>("name"))};
  } catch (const base::Error& error) {
    if (error.fault() == base::Fault::not_found) throw;
    // The line at fault is not shown, since someone may have put a password there.
    throw base::Error{base::Fault::damaged,
                      "{} must have a uri, with no password, and a name, each in quotes",
                      path.native()};
  }
}

void Location::write(const base::Path& directory) const {
  base::OutputFile file{directory / kFile};
  file.write(
      fmt::format("# Where this database is: see reliquary-postgresql(7). Leave name as it "
                  "is.\nuri = \"{}\"\nname = \"{}\"\n",
                  uri, name));
  file.commit();
}

void choose_store(const std::string& choice) {
  if (choice != kLocal) postgres::check_uri(choice);
  chosen = choice;
}

std::optional<std::string> store_for(const base::Path& destination) {
  if (local_only > 0 || chosen == kLocal) return std::nullopt;
  if (chosen) return chosen;
  if (const auto replaced = Location::of(destination)) return replaced->uri;
  const char* usual = std::getenv("RELIQUARY_STORE");
  if (usual == nullptr || *usual == '\0' || usual == kLocal || is_database(destination))
    return std::nullopt;
  postgres::check_uri(usual);
  return usual;
}

LocalOnly::LocalOnly() { ++local_only; }
LocalOnly::~LocalOnly() { --local_only; }

}  // namespace reliquary::store
