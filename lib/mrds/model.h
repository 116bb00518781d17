#pragma once

#include <optional>
#include <string>
#include <vector>

#include "base/source.h"
#include "mrds/declaration.h"

namespace reliquary::mrds {

struct Domain {
  std::string name;
  Declaration declaration;
  std::optional<Declaration> decode_declaration;
  // Pathnames, or empty.
  std::string check_procedure;
  std::string encode_procedure;
  std::string decode_procedure;
};

struct Attribute {
  std::string name;
  std::size_t domain = 0;  ///< A position in the model's domains.
};

struct Relation {
  struct Member {
    std::size_t attribute = 0;  ///< A position in the model's attributes.
    bool is_key = false;
    bool is_indexed = false;
  };

  std::string name;
  std::vector<Member> members;
};

/// A data model. Each domain is also an attribute of the same name.
struct Model {
  std::vector<Domain> domains;
  std::vector<Attribute> attributes;
  std::vector<Relation> relations;
};

/// Compiles data model source. If anything is wrong it throws one error that lists it all.
Model parse_model(base::Source& source);

}  // namespace reliquary::mrds
