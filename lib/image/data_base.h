#pragma once

#include <cstdint>
#include <string>

#include "image/schema.h"
#include "table/transaction.h"

// How an IMAGE database is kept: its root as notes of the catalog, and each set as a table.

namespace reliquary::image {

inline constexpr std::string_view kUsualCharset = "HP-ROMAN8";

/// The directory that a name means: as it is, in upper case, or without an MPE group and account.
base::Path locate_base(std::string_view name);

/// What DBUTIL's SET changes.
struct Settings {
  // In the order of the numbers that DBINFO gives them.
  enum class Ciupdate : std::uint8_t { disallowed, allowed, on };
  enum class Subsystems : std::uint8_t { none, read, read_write = 3 };

  bool btree_mode1 = false;
  char wildcard = '@';
  Ciupdate ciupdate = Ciupdate::allowed;
  Subsystems subsystems = Subsystems::read_write;

  static Settings of(const table::Catalog& catalog);
  void save(table::Transaction& transaction) const;
};

/// Throws `bad_wildcard` unless it is printable ASCII.
char checked_wildcard(char wildcard);

/// Makes a database that has only its root.
void create_root(const base::Path& directory, const Schema& schema, store::Replace replace,
                 const table::Options& options);

/// Throws `not_found` if the database is not one of IMAGE's.
Root read_root(const table::Catalog& catalog, const base::Path& directory);
void write_root(table::Transaction& transaction, const Root& root);

/// Null if the set has not been created.
const table::Table* find_table(const table::Catalog& catalog, std::size_t set);
/// The same, but it throws `not_created`.
const table::Table& table_of(const table::Catalog& catalog, const Root& root, std::size_t set);
/// The index of a master's key, or of the path that a detail's field has.
const table::Index& index_on(const table::Table& table, const Field& field);

// The rest that take a transaction are for within a statement.

/// Makes the sets that are not there, and returns their number.
std::size_t create_sets(table::Transaction& transaction, const Root& root);
/// Returns the number of entries that there were.
std::uint64_t erase_sets(table::Transaction& transaction, const Root& root);
/// Throws `refused` if it has more entries than that.
void set_capacity(table::Transaction& transaction, Root& root, std::size_t set,
                  std::int64_t capacity);

enum class IndexChange : std::uint8_t { add = 1, drop, rebuild };
void change_index(table::Transaction& transaction, Root& root, std::size_t set, IndexChange change);

bool has_maintenance_word(const table::Catalog& catalog);
bool is_maintenance_word(const table::Catalog& catalog, std::string_view word);
/// An empty one is none.
void set_maintenance_word(table::Transaction& transaction, std::string_view word);

/// Whether every account may use the files.
bool is_released(const base::Path& directory);
/// Opens the files to every account, or shuts them to all but their owner.
void set_released(const base::Path& directory, bool is_for_all);

}  // namespace reliquary::image
