#pragma once

#include <string>
#include <vector>

#include "base/bytes.h"
#include "base/time.h"

namespace reliquary::table {

/// Part of a database under other names, which can be opened in its place. What it allows counts
/// only while the database is secured.
struct Subschema {
  struct Member {
    std::string name;
    std::string column;
    bool may_read = true;
    bool may_change = false;
    bool operator==(const Member&) const = default;
  };
  struct Part {
    std::string name;
    std::string table;
    bool may_add = false;
    bool may_remove = false;
    std::vector<Member> members;
    bool operator==(const Part&) const = default;
  };

  std::string name;
  std::vector<Part> parts;
  /// The Unix users and @groups who may open it once it is installed. With none, anyone may.
  std::vector<std::string> readers;
  std::string creator;
  base::Time created;

  bool operator==(const Subschema&) const = default;
  void encode(base::ByteWriter& out) const;
  static Subschema decode(base::ByteReader& in);
};

}  // namespace reliquary::table
