#pragma once

#include <map>

#include "prime/schema.h"
#include "table/transaction.h"

// What a database's catalog says of it in Prime's terms.

namespace reliquary::prime {

/// The directory of a schema: as it is given, or in upper or lower case.
base::Path locate_schema(std::string_view name);
/// Those in $RELIQUARY_HOME, or else here, of any front end's.
std::vector<base::Path> list_databases();
/// A schema has the name of its directory.
std::string name_of_schema(const base::Path& directory);
/// For those who check Prime's locks and share areas themselves.
table::Database open_schema(const base::Path& directory, table::Options options);

/// Who made something, when, and from or to which file.
struct Origin {
  std::string user;
  base::Time time;
  std::string file;

  static Origin now(const std::string& file = {});
};

/// A text, such as a subschema's, as it is kept.
struct Kept {
  Origin origin;
  std::string text;
};

/// All that dbacp can change, but for keys.
struct State {
  Origin compiled;
  std::size_t literal_keys = 0;
  Origin allocated;
  bool is_concurrent = false;
  bool logs = true;
  bool keeps_before_images = true;
  bool keeps_after_images = true;
  std::map<std::string, bool> administrators;  ///< With whether each is privileged.
  std::map<std::string, Kept> subschemas;
  /// By a name such as "AREA YARD". The text is what its tape is labelled with.
  std::map<std::string, Kept> unloaded;

  static State of(const table::Catalog& catalog);
  void save(table::Transaction& transaction) const;
  /// The settings file can be edited, and has the last word on logging.
  void agree_with(const store::Settings& settings) {
    if (settings.logging != (logs && keeps_after_images))
      logs = keeps_after_images = settings.logging;
  }
};

/// Lets `change` alter the state, and anything else, in one transaction.
void change_state(const table::Database& database,
                  const std::function<void(State&, table::Transaction&)>& change);

bool has_schema(const table::Catalog& catalog);
/// Throws `not_found` if `schema` did not make the database.
Schema read_schema(const table::Catalog& catalog, const base::Path& directory);
void create_schema(const base::Path& directory, const Schema& schema, const std::string& file,
                   store::Replace replace, const table::Options& options);

/// Whether the locks that are for `act` are open.
bool is_open(const Locks& locks, Act act, const table::Access& access, const table::Keyring& keys);

/// Throws `refused` unless `keys` open the schema's own locks for `act`.
void require_schema_key(const Schema& schema, Act act, const table::Access& access,
                        const std::vector<std::string>& keys);

}  // namespace reliquary::prime
