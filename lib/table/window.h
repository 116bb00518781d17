#pragma once

#include <memory>
#include <optional>

#include "base/file.h"
#include "table/view.h"

namespace reliquary::table {

/// A subschema as the way into a database. It is kept in a file of its own, NAME.dsm; or it is
/// installed in the catalog, and named as if it were the file DB/secure.submodels/NAME.dsm.
class Window {
 public:
  static constexpr std::string_view kInstalled = "secure.submodels";

  /// Throws `not_found`, or `damaged` if the file is not a subschema.
  explicit Window(const base::Path& path);

  /// Writes a subschema's file.
  static void save(const base::Path& path, const base::Path& database, const Subschema& subschema);

  const base::Path& path() const { return path_; }
  const base::Path& database() const { return database_; }
  bool is_installed() const { return !own_; }
  /// Throws `not_found` if it is not, after all, installed in `whole`.
  const Subschema& subschema(const Catalog& whole) const;

  /// `whole` with only the subschema's tables and columns, for a user who owns none of them.
  /// Throws `not_found` if the database lacks any.
  View present(View whole) const;

 private:
  base::Path path_;
  base::Path database_;
  std::optional<Subschema> own_;
  mutable std::shared_ptr<const Catalog> presented_;
};

}  // namespace reliquary::table
