#pragma once

#include <map>
#include <optional>

#include "table/clashes.h"
#include "table/finder.h"
#include "table/links.h"

// A set is a link whose members name their owner by its primary key, and may be rows of several
// tables. Each of those has an index for it, and the set's order is that of their entries, merged.
// An entry's key is the owner's, any columns that are searched by, the member's rank and sort keys,
// and its place. A place is a run of numbers, so that there is always another between any two.

namespace reliquary::table {

inline constexpr value::Word kMostDbkey = 999'999'999'999'999'999;
/// What a member of a set with no owner has in place of an owner's key.
inline constexpr value::Word kSingular = 1;

/// The keys of one owner's members start with this.
std::string owner_prefix(value::Word owner);
/// The same for any owner: the key that some of a row's columns make.
std::string key_in(const Table& table, const ColumnList& columns, const value::Columns& rows,
                   std::size_t row);
/// Appends the rank and the sort keys of a member.
void append_order(base::Bytes& key, const Table& table, const Membership& set,
                  const value::Columns& rows, std::size_t row);

/// A place after `before` and before `after`; either may be empty, for an end of the set. `fresh`
/// is higher than the number of any place so far.
std::string place_between(std::string_view before, std::string_view after, std::uint64_t fresh);
/// The size of a place's first number.
std::uint64_t number_of_set_place(std::string_view place);

/// The index that has a table's members of a set, in order. Null if it has none.
const Index* index_of_set(const Table& table, std::uint64_t set);
/// The same for every table.
std::vector<LinkFrom> members_of_set(const Catalog& catalog, std::uint64_t set);

/// `table`, with one more column for each of its places: the member's position in its set, from 1.
/// Transaction::insert takes those like the others.
Table with_positions(Table table);
/// The index of the set whose places or positions a column has. Null for any other column.
const Index* set_placed_by(const Table& table, std::size_t column);

/// Looks into the sets of a database, as long as it does not change.
class SetFinder {
 public:
  explicit SetFinder(const View& view) : view_{view} {}

  bool has_row(ObjectId table, value::Word id);
  /// `key` is a primary key.
  bool has_key(const Table& table, std::string_view key);
  bool has_owner(const Link& link, std::string_view key);
  /// Any table but this one that has the key, and may not share it with this one; or null.
  const Table* rival_for(const Table& table, std::string_view key);
  /// What no other member may share with this one, if there is such a thing.
  static std::optional<std::string> distinction(const Table& table, const Index& index,
                                                const value::Columns& rows, std::size_t row);
  /// The number of entries that start with `prefix` and are before `end`: in an index that is
  /// searched, or else in all those of its set.
  std::uint64_t count(const Index& index, std::string_view prefix,
                      std::optional<Position> end = {});

  /// `rows`, with each member's position where its place was.
  value::Columns with_positions(const Table& table, const Block& rows);

 private:
  Finder& finder(ObjectId id);

  const View& view_;
  std::map<ObjectId, Finder> finders_;
};

/// What is wrong with a table's database keys and sets, whose trees must be sound.
std::vector<std::string> check_sets(const View& view, const Table& table);

}  // namespace reliquary::table
