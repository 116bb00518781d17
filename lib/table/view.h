#pragma once

#include <memory>
#include <vector>

#include "base/budget.h"
#include "base/progress.h"
#include "store/claims.h"
#include "table/catalog.h"
#include "table/tree.h"

namespace reliquary::table {

/// The tree of every table and index. Asking for one that is not there throws `damaged`.
class Forest {
 public:
  struct Entry {
    ObjectId id;
    Tree tree;
    RowId last_row;  ///< For a table: the highest id that a row has had.
    /// For a table with forms: how many values of each column are unreadable, where any are.
    std::map<std::size_t, std::uint64_t> unreadable;
  };

  std::uint64_t last_place = 0;  ///< The highest number that a place in a chain has had.
  std::uint64_t last_dbkey = 0;

  const Entry& operator[](ObjectId id) const;
  Entry& operator[](ObjectId id);
  /// `id` must be higher than any before it.
  void add(ObjectId id, Tree::Kind kind);
  void remove(ObjectId id);

  auto begin() { return entries_.begin(); }
  auto end() { return entries_.end(); }
  auto begin() const { return entries_.begin(); }
  auto end() const { return entries_.end(); }

  void encode(base::ByteWriter& out) const;
  static Forest decode(base::ByteReader& in);

 private:
  std::vector<Entry> entries_;
};

/// A database as it is at one moment: all that a query needs. It is cheap to copy, and must not
/// outlive the snapshot or the statement that it came from.
struct View {
  const store::Reader* store = nullptr;
  std::shared_ptr<const Catalog> catalog;
  Forest trees;
  UserId user = kAdministrator;                     ///< Who is looking.
  base::Budget memory;                              ///< What queries of it should keep to.
  std::shared_ptr<const store::ClaimsFile> claims;  ///< Null if others' claims need not be heeded.
  /// Is told when a column with unreadable values is read. It may be null.
  std::shared_ptr<const base::Warn> warn;
  std::shared_ptr<const Keyring> keys;  ///< Null if locks need not be heeded.

  const Tree& tree(ObjectId id) const { return trees[id].tree; }
};

}  // namespace reliquary::table
