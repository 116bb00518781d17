#include "value/sort.h"

#include <algorithm>
#include <array>
#include <bit>
#include <numeric>
#include <vector>

#include "base/bytes.h"
#include "base/error.h"

// Rows are sorted on one 64-bit digit at a time: a word, or seven bytes of a string and how many
// there were. Each stretch of rows that tie on a digit is then sorted on the next.

namespace reliquary::value {
namespace {

constexpr std::size_t kStringBytes = 7;
constexpr std::size_t kFewRows = 256;
constexpr unsigned kRadixBits = 11;
constexpr std::size_t kBuckets = std::size_t{1} << kRadixBits;

struct Entry {
  std::uint64_t digit;
  std::uint32_t row;
};

/// Rows that tie on everything before a column, and on `offset` bytes of it.
struct Stretch {
  std::size_t first = 0;
  std::size_t count = 0;
  std::size_t column = 0;
  std::size_t offset = 0;
  bool all_present = false;
};

std::uint64_t string_digit(std::string_view string, std::size_t offset) {
  string.remove_prefix(offset);
  std::uint64_t bytes = 0;
  if (string.size() > kStringBytes) {
    bytes = base::load<std::uint64_t>(string.data());
  } else if (!string.empty()) {
    std::memcpy(&bytes, string.data(), string.size());
  }
  return (__builtin_bswap64(bytes) & ~std::uint64_t{0xFF}) |
         std::min(string.size(), kStringBytes + 1);
}

class Sorter {
 public:
  explicit Sorter(std::span<const SortColumn> columns) : columns_{columns} {}

  Selection run() {
    const std::size_t count = columns_.front().column->size();
    if (count > UINT32_MAX) throw base::Error{base::Fault::limit, "too many rows to sort"};
    Entry* entries = entries_.extend(count);
    for (std::uint32_t row = 0; row < count; ++row) entries[row].row = row;
    for (push({0, count}); !pending_.empty();) {
      const Stretch stretch = pending_.back();
      pending_.pop_back();
      refine(stretch);
    }
    Selection order;
    std::ranges::transform(entries_, order.extend(count), &Entry::row);
    return order;
  }

 private:
  void push(const Stretch& stretch) {
    if (stretch.count > 1 && stretch.column < columns_.size()) pending_.push_back(stretch);
  }

  void refine(const Stretch& stretch) {
    const auto& [column, filler, descending] = columns_[stretch.column];
    const std::span<Entry> entries{entries_.data() + stretch.first, stretch.count};
    const bool by_presence = column->may_have_missing() && !stretch.all_present;
    const std::uint64_t flip = descending ? UINT64_MAX : 0;
    for (Entry& entry : entries) {
      if (by_presence) {
        entry.digit = column->is_missing(entry.row) ? 0 : 1;
      } else if (column->holds_words()) {
        entry.digit = static_cast<std::uint64_t>(column->word(entry.row) ^ INT64_MIN);
      } else {
        entry.digit = string_digit(significant(column->string(entry.row), filler), stretch.offset);
      }
      entry.digit ^= flip;
    }
    sort_digits(entries);

    for (std::size_t first = 0, end = 0; first < entries.size(); first = end) {
      while (end < entries.size() && entries[end].digit == entries[first].digit) ++end;
      const std::uint64_t digit = entries[first].digit ^ flip;
      Stretch tie{stretch.first + first, end - first, stretch.column, stretch.offset, true};
      if (by_presence && digit == 1) {
        push(tie);
      } else if (!by_presence && !column->holds_words() && (digit & 0xFFU) > kStringBytes) {
        tie.offset += kStringBytes;
        push(tie);
      } else {
        push({tie.first, tie.count, stretch.column + 1});
      }
    }
  }

  void sort_digits(std::span<Entry> entries) {
    if (std::ranges::is_sorted(entries, {}, &Entry::digit)) return;
    if (entries.size() < kFewRows) {
      std::ranges::sort(entries, [](const Entry& a, const Entry& b) {
        return a.digit != b.digit ? a.digit < b.digit : a.row < b.row;
      });
      return;
    }
    std::uint64_t varying = 0;
    for (const Entry& entry : entries) varying |= entry.digit ^ entries.front().digit;
    spare_.clear();
    std::span<Entry> from = entries;
    std::span<Entry> to{spare_.extend(entries.size()), entries.size()};
    while (varying != 0) {
      const int shift = std::countr_zero(varying);
      varying &= ~(std::uint64_t{kBuckets - 1} << shift);
      std::array<std::uint32_t, kBuckets> starts{};
      for (const Entry& entry : from) ++starts[(entry.digit >> shift) % kBuckets];
      std::exclusive_scan(starts.begin(), starts.end(), starts.begin(), 0U);
      for (const Entry& entry : from) to[starts[(entry.digit >> shift) % kBuckets]++] = entry;
      std::swap(from, to);
    }
    if (from.data() != entries.data()) std::ranges::copy(from, entries.begin());
  }

  std::span<const SortColumn> columns_;
  base::Buffer<Entry> entries_;
  base::Buffer<Entry> spare_;
  std::vector<Stretch> pending_;
};

}  // namespace

Selection sort_order(std::span<const SortColumn> columns) { return Sorter{columns}.run(); }

Selection sort_order(const Column& column) { return sort_order(std::array{SortColumn{&column}}); }

}  // namespace reliquary::value
