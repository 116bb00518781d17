#include "query/sieve.h"

#include <bit>

namespace reliquary::query {
namespace {

constexpr std::uint64_t kBitsForKey = 16;
constexpr std::uint64_t kFewBits = std::uint64_t{1} << 21U;

}  // namespace

/// Calls `visit` with a function from a row to its bit. The bit `size_` is never set.
template <class Visit>
void Sieve::with_bit_numbers(const value::Column& values, Visit visit) const {
  if (is_exact_) {
    return visit([words = values.words(), least = static_cast<std::uint64_t>(bounds_.least),
                  size = size_](std::size_t row) {
      return std::min(static_cast<std::uint64_t>(words[row]) - least, size);
    });
  }
  Hashes hashes;
  hash_keys({&values}, {&filler_, 1}, values.size(), hashes);
  visit([&, mask = size_ - 1](std::size_t row) { return hashes[row] & mask; });
}

Sieve::Sieve(const value::Column& keys, value::Filler filler)
    : filler_{filler}, size_{std::bit_ceil(kBitsForKey * keys.size())} {
  if (keys.holds_words()) {
    bounds_ = value::bounds_of(keys.words());
    const std::uint64_t span =
        static_cast<std::uint64_t>(bounds_.greatest) - static_cast<std::uint64_t>(bounds_.least);
    is_exact_ = span < std::max(2 * size_, kFewBits);
    if (is_exact_) size_ = span + 1;
  }
  bits_.resize(size_ / 64 + 1);
  add(keys);
}

Sieve::Sieve(std::size_t count, value::Filler filler)
    : filler_{filler}, size_{std::bit_ceil(kBitsForKey * count)}, bits_(size_ / 64 + 1) {}

void Sieve::add(const value::Column& keys) {
  with_bit_numbers(keys, [&](auto bit_of) {
    for (std::size_t row = 0; row < keys.size(); ++row)
      bits_[bit_of(row) / 64] |= std::uint64_t{1} << bit_of(row) % 64;
  });
}

void Sieve::narrow(const value::Column& values, value::Selection& rows) const {
  with_bit_numbers(values, [&, bits = bits_.data()](auto bit_of) {
    std::uint32_t* kept = rows.data();
    for (const std::uint32_t row : rows) {
      *kept = row;
      kept += bits[bit_of(row) / 64] >> bit_of(row) % 64 & 1U;
    }
    rows.end_at(kept);
  });
}

}  // namespace reliquary::query
