#pragma once

#include "prime/data_base.h"
#include "prime/subschema.h"

namespace reliquary::prime {

/// A schema, and a subschema of it, as they are kept in a database.
struct Invoked {
  table::Database database;
  Schema schema;
  Subschema subschema;

  /// With no subschema's name, it is all of the schema. Throws `not_found`.
  static Invoked open(const base::Path& directory, std::string_view subschema,
                      const table::Options& options);
};

/// Compiles a subschema, and keeps it in its schema's database, in place of any of the same name.
/// That is the one that it names, unless a `directory` is given.
Invoked install_subschema(base::Source& source, Language language,
                          const std::optional<base::Path>& directory, bool keeps_it,
                          const table::Options& options);
Subschema read_subschema(const Schema& schema, const Kept& kept);

}  // namespace reliquary::prime
