#pragma once

#include "soda/compiler.h"
#include "table/database.h"

// A SODA database keeps its description, and each local data description, as their source.

namespace reliquary::soda {

void create_database(const base::Path& directory, const Description& description,
                     store::Replace replace, const table::Options& options);

/// An open database, and its description.
struct DataBase {
  table::Database database;
  std::shared_ptr<const Description> description;

  /// Throws unless sodadb made it.
  static DataBase open(const base::Path& directory, const table::Options& options);
};

/// A local data description as it is kept.
struct Source {
  Word version = 0;
  Word language = 0;                     ///< That of the names which messages use.
  std::vector<base::Path> descripfiles;  ///< The second and third, from the first one's parent.
  std::string text;
};

/// `bases` are its descripfiles.
Compilation compile(const std::string& text, const std::string& name,
                    const std::vector<DataBase>& bases);
/// In the first of `bases`, in place of any of that name. Returns its version.
Word store_local_data(const std::vector<DataBase>& bases, const std::string& name, Source source);
/// Throws `not_found`.
Source find_local_data(const table::Database& database, std::string_view name);
void remove_local_data(const table::Database& database, std::string_view name);

/// All that a program needs.
struct Program {
  std::vector<DataBase> bases;
  Source source;
  LocalData local_data;

  static Program open(const base::Path& directory, std::string_view name,
                      const table::Options& options);
};

}  // namespace reliquary::soda
