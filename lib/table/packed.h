#pragma once

#include <span>

#include "base/bytes.h"
#include "value/column.h"

namespace reliquary::table {

/// Appends words as their distances from a line, in as few bits as the greatest needs. The line is
/// level unless they ascend; so words that count up by a fixed step take no bits at all.
void pack_words(base::Bytes& out, std::span<const value::Word> words);

/// Packed words, read where they lie. base::kSlack bytes after them must be readable.
class PackedWords {
 public:
  PackedWords() = default;
  /// Takes `count` words from `in`.
  PackedWords(base::ByteReader& in, std::size_t count);

  value::Word least() const { return static_cast<value::Word>(least_); }
  value::Word greatest() const { return static_cast<value::Word>(least_ + range_); }

  value::Word operator[](std::size_t row) const {
    const std::size_t bit = row * width_;
    const auto bits = base::load<std::uint64_t>(bits_ + bit / 8);
    return static_cast<value::Word>(origin_ + row * step_ + (bits >> (bit % 8) & mask_));
  }

  void prefetch(std::size_t row) const { __builtin_prefetch(bits_ + row * width_ / 8); }
  void unpack(std::size_t count, value::Word* out) const;

 private:
  const char* bits_ = nullptr;
  std::uint64_t origin_ = 0;
  std::uint64_t step_ = 0;
  std::uint64_t mask_ = 0;
  unsigned width_ = 0;
  std::uint64_t least_ = 0;
  std::uint64_t range_ = 0;
};

}  // namespace reliquary::table
