#include "value/sort.h"

#include <array>
#include <bit>
#include <numeric>

#include "base/bytes.h"
#include "base/error.h"
#include "base/task.h"

namespace reliquary::value {
namespace {

// Rows are sorted on one digit at a time: the top bits of a word, or a few bytes of a string and
// how many there were. Each stretch of rows that tie on a digit is then sorted on the next.

/// A digit, and in the bits below it a row. Ties are always in the order of their rows.
using Entry [[gnu::may_alias]] = std::uint64_t;

constexpr std::size_t kFewRows = 32;
constexpr std::size_t kManyRows = std::size_t{1} << 16U;
constexpr unsigned kRadixBits = 11;
constexpr unsigned kLengthBits = 3;

/// Rows that tie on everything before a column, and on `offset` bytes of it.
struct Stretch {
  std::size_t first = 0;
  std::size_t count = 0;
  std::size_t column = 0;
  std::size_t offset = 0;
  bool all_present = false;
};

/// What a stretch's digits were made from.
enum class Digits : std::uint8_t { presence, whole_words, top_bits, bytes };

void insertion_sort(Entry* entries, std::size_t count) {
  for (std::size_t done = 1; done < count; ++done) {
    const Entry entry = entries[done];
    std::size_t at = done;
    for (; at > 0 && entry < entries[at - 1]; --at) entries[at] = entries[at - 1];
    entries[at] = entry;
  }
}

class Sorter {
 public:
  Sorter(std::span<const SortColumn> columns, Entry* entries, Entry* spare, std::size_t count)
      : columns_{columns},
        entries_{entries},
        spare_{spare},
        row_bits_{std::max(static_cast<unsigned>(std::bit_width(count)), 12U)},
        string_bytes_{(64 - row_bits_ - kLengthBits) / 8} {}

  std::uint32_t row_of(Entry entry) const {
    return static_cast<std::uint32_t>(entry & ((Entry{1} << row_bits_) - 1));
  }

  void sort(std::vector<Stretch> pending) const {
    while (!pending.empty()) {
      Stretch stretch = pending.back();
      pending.pop_back();
      const Digits digits = make_digits(stretch);
      if (stretch.count < kManyRows) {
        settle(stretch, digits, pending);
      } else {
        share_out(stretch, digits, pending);
      }
    }
  }

 private:
  template <class Digit>
  void set_digits(const Stretch& stretch, Digit digit) const {
    const unsigned row_bits = row_bits_;
    for (Entry *at = entries_ + stretch.first, *end = at + stretch.count; at != end; ++at) {
      const std::uint32_t row = row_of(*at);
      *at = digit(row) << row_bits | row;
    }
  }

  Digits make_word_digits(const Stretch& stretch, const Column& column, bool descending) const {
    const Word* words = column.words().data();
    Bounds bounds{INT64_MAX, INT64_MIN};
    for (std::size_t at = stretch.first; at < stretch.first + stretch.count; ++at) {
      const Word word = words[row_of(entries_[at])];
      bounds = {std::min(bounds.least, word), std::max(bounds.greatest, word)};
    }
    const auto least = static_cast<std::uint64_t>(bounds.least);
    const auto greatest = static_cast<std::uint64_t>(bounds.greatest);
    const unsigned shift =
        std::max(static_cast<unsigned>(std::bit_width(greatest - least)) + row_bits_, 64U) - 64;
    set_digits(stretch, [=](std::uint32_t row) {
      const auto word = static_cast<std::uint64_t>(words[row]);
      return (descending ? greatest - word : word - least) >> shift;
    });
    return shift == 0 ? Digits::whole_words : Digits::top_bits;
  }

  /// It first moves the stretch past the bytes that all its strings share.
  void make_string_digits(Stretch& stretch, const SortColumn& key) const {
    const auto rest_of = [&](std::uint32_t row) {
      return significant(key.column->string(row), key.filler).substr(stretch.offset);
    };
    std::string_view shared = rest_of(row_of(entries_[stretch.first]));
    for (std::size_t at = 1; at < stretch.count && !shared.empty(); ++at)
      shared = shared.substr(
          0, base::shared_prefix(shared, rest_of(row_of(entries_[stretch.first + at]))));
    stretch.offset += shared.size();
    const std::uint64_t flip = key.descending ? UINT64_MAX >> row_bits_ : 0;
    set_digits(stretch, [&](std::uint32_t row) {
      const std::string_view rest = rest_of(row);
      const std::size_t taken = std::min(rest.size(), string_bytes_);
      const std::uint64_t bytes =
          taken == 0 ? 0 : base::load<std::uint64_t>(rest.data()) & UINT64_MAX >> (64 - 8 * taken);
      return (__builtin_bswap64(bytes) >> (64 - 8 * string_bytes_) << kLengthBits |
              std::min(rest.size(), string_bytes_ + 1)) ^
             flip;
    });
  }

  Digits make_digits(Stretch& stretch) const {
    const SortColumn& key = columns_[stretch.column];
    if (key.column->may_have_missing() && !stretch.all_present) {
      set_digits(stretch, [&](std::uint32_t row) -> Entry {
        return key.column->is_missing(row) == key.descending ? 1 : 0;
      });
      return Digits::presence;
    }
    if (key.column->holds_words()) return make_word_digits(stretch, *key.column, key.descending);
    make_string_digits(stretch, key);
    return Digits::bytes;
  }

  /// Orders entries by the top bits in which their digits differ, and calls `visit` with the first
  /// and the count of each bucket. False, having done nothing, if they are in order already.
  template <class Visit>
  bool scatter(std::size_t first, std::size_t count, Visit visit) const {
    Entry* const entries = entries_ + first;
    if (std::is_sorted(entries, entries + count)) return false;
    Entry varying = 0;
    for (std::size_t at = 0; at < count; ++at) varying |= entries[at] ^ entries[0];
    const auto top = static_cast<unsigned>(std::bit_width(varying));
    const unsigned bits =
        std::min({kRadixBits, static_cast<unsigned>(std::bit_width(count)), top - row_bits_});
    const std::size_t buckets = std::size_t{1} << bits;
    std::array<std::uint32_t, std::size_t{1} << kRadixBits> ends;
    std::fill_n(ends.begin(), buckets, 0);
    for (std::size_t at = 0; at < count; ++at) ++ends[entries[at] >> (top - bits) & (buckets - 1)];
    std::exclusive_scan(ends.begin(), ends.begin() + buckets, ends.begin(), 0U);
    Entry* const spare = spare_ + first;
    for (std::size_t at = 0; at < count; ++at)
      spare[ends[entries[at] >> (top - bits) & (buckets - 1)]++] = entries[at];
    std::copy_n(spare, count, entries);
    for (std::size_t bucket = 0, start = 0; bucket < buckets; start = ends[bucket++]) {
      if (ends[bucket] > start + 1) visit(first + start, ends[bucket] - start);
    }
    return true;
  }

  void sort_digits(std::size_t first, std::size_t count) const {
    if (count <= kFewRows) return insertion_sort(entries_ + first, count);
    scatter(first, count,
            [this](std::size_t start, std::size_t size) { sort_digits(start, size); });
  }

  /// Sorts a stretch on its digits, and adds the ties that there is more to say of.
  void settle(const Stretch& stretch, Digits digits, std::vector<Stretch>& pending) const {
    sort_digits(stretch.first, stretch.count);
    const bool is_last = stretch.column + 1 == columns_.size();
    const bool descending = columns_[stretch.column].descending;
    const std::size_t stop =
        is_last && digits == Digits::whole_words ? 0 : stretch.first + stretch.count;
    for (std::size_t first = stretch.first, end = first; first < stop; first = end) {
      const Entry digit = entries_[first] >> row_bits_;
      while (end < stop && entries_[end] >> row_bits_ == digit) ++end;
      if (end - first == 1) continue;
      const bool is_long = digits == Digits::bytes && ((descending ? ~digit : digit) &
                                                       ((1U << kLengthBits) - 1)) > string_bytes_;
      if (is_long || digits == Digits::top_bits ||
          (digits == Digits::presence && (digit == 1) != descending)) {
        pending.push_back({first, end - first, stretch.column,
                           stretch.offset + (is_long ? string_bytes_ : 0), true});
      } else if (!is_last) {
        pending.push_back({first, end - first, stretch.column + 1});
      }
    }
  }

  /// Buckets have nothing to do with each other, so any core can take some.
  void share_out(const Stretch& stretch, Digits digits, std::vector<Stretch>& pending) const {
    std::vector<std::vector<Stretch>> shares;
    std::size_t rows = kManyRows;
    const bool is_scattered =
        scatter(stretch.first, stretch.count, [&](std::size_t first, std::size_t count) {
          if (rows >= kManyRows / 4) {
            shares.emplace_back();
            rows = 0;
          }
          shares.back().push_back(
              {first, count, stretch.column, stretch.offset, stretch.all_present});
          rows += count;
        });
    if (!is_scattered) return settle(stretch, digits, pending);
    // Ties that are themselves many come back here, so that tasks never wait for tasks.
    std::vector<std::vector<Stretch>> large(shares.size());
    std::vector<base::Task> tasks;
    for (std::size_t at = 0; at < shares.size(); ++at) {
      tasks.emplace_back([&, at] {
        std::vector<Stretch> ties;
        for (const Stretch& bucket : shares[at]) {
          for (settle(bucket, digits, ties); !ties.empty();) {
            Stretch tie = ties.back();
            ties.pop_back();
            tie.count < kManyRows ? settle(tie, make_digits(tie), ties) : large[at].push_back(tie);
          }
        }
      });
    }
    for (std::size_t at = 0; at < tasks.size(); ++at) {
      tasks[at].wait();
      pending.insert(pending.end(), large[at].begin(), large[at].end());
    }
  }

  std::span<const SortColumn> columns_;
  Entry* entries_;
  Entry* spare_;
  unsigned row_bits_;
  std::size_t string_bytes_;
};

}  // namespace

Selection sort_order(std::span<const SortColumn> columns) {
  const std::size_t count = columns.front().column->size();
  if (count > UINT32_MAX) throw base::Error{base::Fault::limit, "too many rows to sort"};
  base::Buffer<std::uint64_t> entries;
  Entry* const first = entries.extend(count);
  std::iota(first, first + count, 0);
  // Until the end, the result's memory is the room to scatter into.
  Selection order;
  const Sorter sorter{columns, first, reinterpret_cast<Entry*>(order.extend(2 * count)), count};
  if (count > 1) sorter.sort({{0, count}});
  for (std::size_t at = 0; at < count; ++at) order[at] = sorter.row_of(first[at]);
  order.truncate(count);
  return order;
}

Selection sort_order(const Column& column) { return sort_order(std::array{SortColumn{&column}}); }

std::strong_ordering compare(const Column& a, std::size_t a_row, const Column& b, std::size_t b_row,
                             Filler filler) {
  if (a.is_missing(a_row) || b.is_missing(b_row))
    return b.is_missing(b_row) <=> a.is_missing(a_row);
  if (a.holds_words()) return a.word(a_row) <=> b.word(b_row);
  return significant(a.string(a_row), filler) <=> significant(b.string(b_row), filler);
}

}  // namespace reliquary::value
