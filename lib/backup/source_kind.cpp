#include "backup/source_kind.h"

#include "backup/backups.h"
#include "store/directory.h"

namespace reliquary::backup {

SourceKind kind_of(const std::string& name) {
  namespace fs = std::filesystem;
  std::error_code ignored;
  const fs::file_status status = fs::status(name, ignored);
  if (store::names_subschema(name)) return SourceKind::database;
  if (name == "-" || (fs::exists(status) && !fs::is_directory(status))) return SourceKind::archive;
  if (fs::exists(base::Path{name} / Backups::kStateFile, ignored)) return SourceKind::backups;
  if (name.ends_with(".db") || store::is_database(store::locate(name))) return SourceKind::database;
  if (fs::is_directory(status)) return SourceKind::backups;
  // Of something that is not there, the name is all that says which error will help.
  return has_archive_name(name) ? SourceKind::archive : SourceKind::database;
}

}  // namespace reliquary::backup
