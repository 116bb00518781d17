#include "table/packed.h"

#include <algorithm>
#include <bit>

namespace reliquary::table {
namespace {

using value::Word;

/// One eight-byte load must hold a word wherever in a byte it starts.
unsigned width_for(std::uint64_t range) {
  const auto width = static_cast<unsigned>(std::bit_width(range));
  return width > 56 ? 64 : width;
}

bool counts_up(std::span<const Word> words) {
  return std::ranges::adjacent_find(words, std::greater_equal{}) == words.end();
}

}  // namespace

void pack_words(base::Bytes& out, std::span<const Word> words) {
  Word least = words.empty() ? 0 : words.front();
  Word greatest = least;
  for (const Word word : words) {
    least = std::min(least, word);
    greatest = std::max(greatest, word);
  }
  const std::uint64_t range =
      static_cast<std::uint64_t>(greatest) - static_cast<std::uint64_t>(least);
  const bool counting = range == words.size() - 1 && counts_up(words);
  base::ByteWriter header{out};
  header.signed_number(least);
  header.number(range);
  header.flag(counting);
  if (counting || range == 0) return;

  const unsigned width = width_for(range);
  const std::size_t size = (words.size() * width + 7) / 8;
  char* at = out.extend(size + kPackedSlack);
  const char* const end = at + size;
  std::uint64_t pending = 0;
  unsigned pending_bits = 0;
  for (const Word word : words) {
    pending |= (static_cast<std::uint64_t>(word) - static_cast<std::uint64_t>(least))
               << pending_bits;
    pending_bits += width;
    base::store(at, pending);
    at += pending_bits / 8;
    pending = pending_bits == 64 ? 0 : pending >> (pending_bits & ~7U);
    pending_bits %= 8;
  }
  out.end_at(end);
}

PackedWords::PackedWords(base::ByteReader& in, std::size_t count)
    : least_{static_cast<std::uint64_t>(in.signed_number())},
      range_{in.number()},
      counting_{in.flag()},
      width_{counting_ ? 0 : width_for(range_)},
      mask_{width_ == 64 ? UINT64_MAX : (std::uint64_t{1} << width_) - 1},
      bits_{in.bytes((count * width_ + 7) / 8).data()} {}

void PackedWords::unpack(std::size_t count, Word* out) const {
  // A copy, so that the compiler knows that writing to `out` does not change it.
  const PackedWords words = *this;
  for (std::size_t row = 0; row < count; ++row) out[row] = words[row];
}

}  // namespace reliquary::table
