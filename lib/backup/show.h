#pragma once

#include <list>
#include <string>

#include "backup/backups.h"
#include "exchange/listing.h"
#include "table/database.h"

namespace reliquary::backup {

/// What there is to say about a database, an archive or a directory of archives.
struct Description {
  struct Section {
    std::string name;
    exchange::Listing rows;
    bool is_single = false;  ///< Whether it is one thing's properties, rather than a list.
  };

  std::list<Section> sections;
  std::optional<table::Catalog> catalog;  ///< None for a log archive.

  static Description of(const std::string& source, const table::Options& options);

  /// One object, on one line, with a member for each section.
  std::string to_json() const;
  /// The schema, for Graphviz. Throws if there is none.
  std::string to_dot() const;
};

/// What `archives` can restore, for each history in `backups`.
exchange::Listing list_spans(const Backups& backups, const std::vector<Archive>& archives);

}  // namespace reliquary::backup
