#include "table/packed.h"

#include <array>
#include <bit>

namespace reliquary::table {
namespace {

using value::Word;

constexpr unsigned kWidest = 56;
/// Eight words take a whole number of bytes.
constexpr std::size_t kGroup = 8;
/// Past this range, the distances from a line could overflow.
constexpr std::uint64_t kSteepest = std::uint64_t{1} << 60U;

/// One eight-byte load must hold a word wherever in a byte it starts.
unsigned width_for(std::uint64_t range) {
  const auto width = static_cast<unsigned>(std::bit_width(range));
  return width > kWidest ? 64 : width;
}

/// A line, and the distances above it within which some words lie.
struct Line {
  std::uint64_t origin = 0;
  std::uint64_t step = 0;
  std::uint64_t spread = 0;
};

Line line_under(std::span<const Word> words, std::uint64_t start, std::uint64_t step) {
  const auto [least, greatest] = value::bounds_of(words, start, step);
  return {start + static_cast<std::uint64_t>(least), step,
          static_cast<std::uint64_t>(greatest) - static_cast<std::uint64_t>(least)};
}

// With the width known, each word of a group has its own constant shifts.

template <unsigned kWidth>
void pack_groups(const Word* words, std::size_t groups, const Line& line, char* out) {
  const std::uint64_t step = line.step;
  for (std::uint64_t level = line.origin; groups-- > 0; words += kGroup, out += kWidth) {
    std::array<std::uint64_t, kWidth / 8 + 2> bits{};
#pragma GCC unroll 8
    for (unsigned at = 0; at < kGroup; ++at, level += step) {
      const std::uint64_t distance = static_cast<std::uint64_t>(words[at]) - level;
      bits[at * kWidth / 64] |= distance << (at * kWidth % 64);
      if (at * kWidth % 64 + kWidth > 64)
        bits[at * kWidth / 64 + 1] |= distance >> (64 - at * kWidth % 64) % 64;
    }
#pragma GCC unroll 8
    for (unsigned at = 0; 8 * at < kWidth; ++at) base::store(out + 8 * at, bits[at]);
  }
}

template <unsigned kWidth>
void unpack_groups(const char* bits, std::size_t groups, const Line& line, Word* out) {
  constexpr std::uint64_t kMask = kWidth == 64 ? UINT64_MAX : (std::uint64_t{1} << kWidth % 64) - 1;
  const std::uint64_t step = line.step;
  for (std::uint64_t level = line.origin; groups-- > 0; bits += kWidth, out += kGroup) {
#pragma GCC unroll 8
    for (unsigned at = 0; at < kGroup; ++at, level += step)
      out[at] = static_cast<Word>(
          level + (base::load<std::uint64_t>(bits + at * kWidth / 8) >> (at * kWidth % 8) & kMask));
  }
}

struct Kernels {
  void (*pack)(const Word*, std::size_t, const Line&, char*);
  void (*unpack)(const char*, std::size_t, const Line&, Word*);
};

const Kernels& kernels_for(unsigned width) {
  static constexpr auto kAll = []<unsigned... kWidth>(std::integer_sequence<unsigned, kWidth...>) {
    return std::array{Kernels{pack_groups<kWidth>, unpack_groups<kWidth>}...,
                      Kernels{pack_groups<64>, unpack_groups<64>}};
  }
  (std::make_integer_sequence<unsigned, kWidest + 1>{});
  return kAll[std::min(width, kWidest + 1)];
}

}  // namespace

void pack_words(base::Bytes& out, std::span<const Word> words) {
  const Line level = words.empty() ? Line{} : line_under(words, 0, 0);
  Line line = level;
  if (level.spread > 0 && level.spread < kSteepest &&
      static_cast<std::uint64_t>(words.back()) - static_cast<std::uint64_t>(words.front()) ==
          level.spread) {
    const std::size_t steps = words.size() - 1;
    const Line sloping = line_under(words, level.origin, (level.spread + steps / 2) / steps);
    if (sloping.step > 0 && width_for(sloping.spread) < width_for(level.spread)) line = sloping;
  }
  base::ByteWriter header{out};
  header.signed_number(static_cast<Word>(level.origin));
  header.number(level.spread);
  header.number(line.step);
  if (line.step > 0) {
    header.number(level.origin - line.origin);
    header.number(line.spread);
  }
  const unsigned width = width_for(line.spread);
  if (width == 0) return;
  const std::size_t groups = words.size() / kGroup;
  char* const bits = out.extend((groups + 1) * width);
  kernels_for(width).pack(words.data(), groups, line, bits);
  // The last group is filled out with words on the line.
  std::array<Word, kGroup> last{};
  line.origin += groups * kGroup * line.step;
  for (std::size_t at = 0; at < kGroup; ++at)
    last[at] = groups * kGroup + at < words.size()
                   ? words[groups * kGroup + at]
                   : static_cast<Word>(line.origin + at * line.step);
  kernels_for(width).pack(last.data(), 1, line, bits + groups * width);
  out.end_at(bits + (words.size() * width + 7) / 8);
}

PackedWords::PackedWords(base::ByteReader& in, std::size_t count)
    : least_{static_cast<std::uint64_t>(in.signed_number())}, range_{in.number()} {
  step_ = in.number();
  origin_ = least_ - (step_ > 0 ? in.number() : 0);
  width_ = width_for(step_ > 0 ? in.number() : range_);
  mask_ = width_ == 64 ? UINT64_MAX : (std::uint64_t{1} << width_) - 1;
  bits_ = in.bytes((count * width_ + 7) / 8).data();
}

void PackedWords::unpack(std::size_t count, Word* out) const {
  kernels_for(width_).unpack(bits_, count / kGroup, {origin_, step_}, out);
  for (std::size_t row = count / kGroup * kGroup; row < count; ++row) out[row] = (*this)[row];
}

}  // namespace reliquary::table
