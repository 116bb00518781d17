#pragma once

#include <string>
#include <vector>

#include "mrds/data_base.h"
#include "mrds/declaration.h"

namespace reliquary::mrds {

/// Letters, or "n" for none. They are r and w until the data base is secured; and then, but for the
/// system's, a and d for a relation, and r and m for an attribute.
struct AccessModes {
  std::string system;
  std::string mrds;
  std::string effective;
};

/// A model or a submodel, as much as its user may know of it. What they may not is empty.
struct Outline {
  struct Attribute {
    std::string name;
    std::string model_name;
    std::string domain;
    Declaration declaration;  ///< As users see it.
    bool is_key = false;
    bool is_indexed = false;
    bool is_searchable = false;  ///< Indexed, or the first of the key.
    AccessModes access;
    bool may_read = true;  ///< What a submodel says, secured or not.
    bool may_modify = true;
  };
  struct Relation {
    std::string name;
    std::string model_name;
    AccessModes access;
    bool may_append = true;
    bool may_delete = true;
    std::vector<Attribute> attributes;
  };

  base::Path path;
  base::Path data_base;
  Origin origin;
  Origin model_origin;
  bool is_submodel = false;
  bool is_secured = false;
  bool hides_model = false;
  std::vector<Relation> relations;

  static Outline of(const table::Database& database);
  static Outline of(const table::Database& database, const table::Catalog& catalog);

  int version() const { return is_submodel ? kSubmodelVersion : kModelVersion; }
  /// These throw `unknown_relation_name`.
  const Relation& relation(std::string_view name) const;
  /// Those that are named, or with no names, all.
  std::vector<const Relation*> chosen(const std::vector<std::string>& names) const;
  /// Those that are named, and then the rest.
  std::vector<const Relation*> starting_with(const std::vector<std::string>& names) const;
};

/// The letters whose flags are set, or "n".
std::string letters_if(char first, bool has_first, char second, bool has_second);

}  // namespace reliquary::mrds
