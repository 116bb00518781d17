#pragma once

#include <cstdint>
#include <span>

#include "base/bytes.h"
#include "value/column.h"

namespace reliquary::table {

/// The bytes that must be readable after packed words, since they are read eight bytes at a time.
inline constexpr std::size_t kPackedSlack = 8;

/// Appends words as their distances from the least of them, in as few bits as the greatest needs.
/// Words that count up by one take no bits at all.
void pack_words(base::Bytes& out, std::span<const value::Word> words);

/// Packed words, read where they lie.
class PackedWords {
 public:
  PackedWords() = default;
  /// Takes `count` words from `in`.
  PackedWords(base::ByteReader& in, std::size_t count);

  value::Word least() const { return static_cast<value::Word>(least_); }
  value::Word greatest() const { return static_cast<value::Word>(least_ + range_); }

  value::Word operator[](std::size_t row) const {
    if (counting_) return static_cast<value::Word>(least_ + row);
    const std::size_t bit = row * width_;
    const auto bits = base::load<std::uint64_t>(bits_ + bit / 8);
    return static_cast<value::Word>(least_ + (bits >> (bit % 8) & mask_));
  }
  void unpack(std::size_t count, value::Word* out) const;

 private:
  std::uint64_t least_ = 0;
  std::uint64_t range_ = 0;
  bool counting_ = false;
  unsigned width_ = 0;
  std::uint64_t mask_ = 0;
  const char* bits_ = nullptr;
};

}  // namespace reliquary::table
