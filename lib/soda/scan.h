#pragma once

#include "table/reading.h"

namespace reliquary::soda {

/// A set's sequential position, and the records that it has read ahead. The set's order is that of
/// one tree for each of its record types, merged.
class Scan {
 public:
  struct Lane {
    table::ObjectId table;
    table::ObjectId tree;  ///< An index; or the table, for the order of its ids.
    const table::ColumnList* columns = nullptr;
    table::Block rows;
    value::Column keys;
    std::size_t next = 0;
    bool has_ended = false;

    table::Position position(std::size_t row) const {
      return {table == tree ? std::string_view{} : keys.string(row), rows.ids.word(row)};
    }
  };

  void add_lane(table::ObjectId table, table::ObjectId tree, const table::ColumnList& columns,
                std::size_t width);
  void remove_lanes() { lanes_.clear(); }

  /// Goes to just before the first entry that is not before `from`, among those with `prefix`.
  void start(std::string prefix, const table::Position& from);
  /// Goes to just after an entry.
  void pass(const table::Position& entry);
  const std::string& prefix() const { return prefix_; }
  /// That of the entry last passed, if one has been.
  const std::string& key() const { return key_; }

  /// Whether `take` can be called, in this reading.
  bool is_filled(std::uint64_t reading) const;
  void fill(table::Reading& reading, std::uint64_t number);
  /// Passes the next record, which is the last taken from the lane that it returns.
  std::optional<std::size_t> take();
  const Lane& lane(std::size_t at) const { return lanes_[at]; }

 private:
  void fill(Lane& lane, table::Reading& reading);

  std::vector<Lane> lanes_;
  std::string prefix_;
  std::string key_;
  value::Word id_ = 0;  ///< With `key_`, the least position that is still to come.
  std::uint64_t reading_ = 0;
  std::size_t batch_ = 0;
};

}  // namespace reliquary::soda
