#pragma once

#include "query/key_table.h"

namespace reliquary::query {

/// The keys that one side of a join has, for a scan of the other side to skip the rows that can
/// have no partner. It may let some others through.
class Sieve {
 public:
  /// `keys` must not be empty.
  Sieve(const value::Column& keys, value::Filler filler);
  /// For keys that are yet to be added. Past about `count` of them, it lets more through.
  Sieve(std::size_t count, value::Filler filler);
  void add(const value::Column& keys);

  /// Only for words.
  const value::Bounds& bounds() const { return bounds_; }
  /// Removes from `rows` those whose `values` are surely not among the keys.
  void narrow(const value::Column& values, value::Selection& rows) const;

 private:
  template <class Visit>
  void with_bit_numbers(const value::Column& values, Visit visit) const;

  value::Filler filler_;
  value::Bounds bounds_{INT64_MIN, INT64_MAX};
  bool is_exact_ =
      false;  ///< Whether each word within the bounds has a bit, rather than each hash.
  std::uint64_t size_;
  std::vector<std::uint64_t> bits_;
};

}  // namespace reliquary::query
