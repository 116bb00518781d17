#include "table/chunk.h"

#include <algorithm>
#include <array>
#include <ranges>

#include "base/hash.h"
#include "base/search.h"

namespace reliquary::table {
namespace {

using base::ByteReader;
using value::Word;

constexpr std::size_t kMaxDictionary = 256;
constexpr std::size_t kTrialRows = 64;
constexpr std::size_t kCacheLine = 64;
constexpr std::size_t kMostPrefetched = 2048;

using BlockWords = std::array<Word, kMaxBlockRows>;

/// Appends the chosen strings: the start and the end that all share, and what each has between.
template <class Rows>
void encode_strings(base::Bytes& out, const value::Column& column, const Rows& rows) {
  std::string_view prefix = rows.size() > 1 ? column.string(rows.front()) : std::string_view{};
  std::string_view suffix = prefix;
  for (const std::size_t row : rows) {
    if (prefix.empty()) break;
    prefix = prefix.substr(0, base::shared_prefix(prefix, column.string(row)));
  }
  for (const std::size_t row : rows) {
    if (suffix.empty()) break;
    suffix.remove_prefix(suffix.size() -
                         base::shared_suffix(suffix, column.string(row).substr(prefix.size())));
  }
  const auto middle = [&](std::size_t row) {
    const std::string_view whole = column.string(row);
    return std::string_view{whole.data() + prefix.size(),
                            whole.size() - prefix.size() - suffix.size()};
  };
  BlockWords ends;
  std::size_t size = 0;
  std::ranges::transform(rows, ends.begin(), [&](std::size_t row) {
    return static_cast<Word>(size += middle(row).size());
  });
  base::ByteWriter{out}.string(prefix);
  base::ByteWriter{out}.string(suffix);
  pack_words(out, {ends.data(), rows.size()});
  char* middles = out.extend(size);
  for (const std::size_t row : rows) middles = base::copy_loosely(middle(row), middles);
}

/// The distinct strings of some rows, if they are few enough to be worth listing.
class Dictionary {
 public:
  bool build(const value::Column& column, std::size_t first, std::size_t count) {
    std::array<std::uint16_t, 2 * kMaxDictionary> slots{};  // One more than an entry's number.
    for (std::size_t at = 0; at < count; ++at) {
      const std::string_view string = column.string(first + at);
      std::size_t slot = base::checksum(string) % slots.size();
      while (slots[slot] != 0 && column.string(entries_[slots[slot] - 1U]) != string) {
        slot = (slot + 1) % slots.size();
      }
      if (slots[slot] == 0) {
        // Where the first rows are all unlike, the rest are taken to be.
        if (size_ == std::min(kMaxDictionary, count / 2) ||
            (size_ == kTrialRows && at == kTrialRows))
          return false;
        entries_[size_++] = first + at;
        slots[slot] = static_cast<std::uint16_t>(size_);
      }
      codes_[at] = slots[slot] - 1;
    }
    return true;
  }

  /// The first row that holds each string.
  std::span<const std::size_t> entries() const { return {entries_.data(), size_}; }
  const Word* codes() const { return codes_.data(); }

 private:
  std::array<std::size_t, kMaxDictionary> entries_;
  std::size_t size_ = 0;
  BlockWords codes_;
};

void encode_missing(base::Bytes& out, const value::Column& column, std::size_t first,
                    std::size_t count) {
  const auto rows = std::views::iota(first, first + count);
  const auto is_missing = [&](std::size_t row) { return column.is_missing(row); };
  const bool any = column.may_have_missing() && std::ranges::any_of(rows, is_missing);
  base::ByteWriter{out}.flag(any);
  if (!any) return;
  BlockWords missing;
  std::ranges::transform(rows, missing.begin(), is_missing);
  pack_words(out, {missing.data(), count});
}

}  // namespace

void encode_chunk(base::Bytes& out, const value::Column& column, std::size_t first,
                  std::size_t count) {
  base::ByteWriter writer{out};
  const auto begin = [&](Chunk::Encoding encoding) {
    writer.number(static_cast<std::uint64_t>(encoding));
    encode_missing(out, column, first, count);
  };
  if (column.holds_words()) {
    begin(Chunk::Encoding::words);
    pack_words(out, column.words().subspan(first, count));
  } else if (Dictionary dictionary; dictionary.build(column, first, count)) {
    begin(Chunk::Encoding::dictionary);
    pack_words(out, {dictionary.codes(), count});
    writer.number(dictionary.entries().size());
    encode_strings(out, column, dictionary.entries());
  } else {
    begin(Chunk::Encoding::strings);
    encode_strings(out, column, std::views::iota(first, first + count));
  }
}

Chunk::Chunk(std::string_view bytes, std::size_t rows) : rows_{rows} {
  ByteReader in{bytes};
  encoding_ =
      static_cast<Encoding>(in.number_up_to(static_cast<std::uint64_t>(Encoding::dictionary)));
  has_gaps_ = in.flag();
  if (has_gaps_) missing_ = PackedWords{in, rows};
  if (encoding_ != Encoding::strings) words_ = PackedWords{in, rows};
  if (encoding_ == Encoding::words) return;
  strings_ = encoding_ == Encoding::dictionary ? in.number_up_to(rows) : rows;
  prefix_ = in.string();
  suffix_ = in.string();
  ends_ = PackedWords{in, strings_};
  middles_ = in.rest();
}

void Chunk::prepare(value::Column& out) const {
  if (out.empty()) out.reset(layout());
  if (out.layout() != layout()) ByteReader::malformed();
}

inline std::string_view Chunk::checked_middle(Word start, Word end) const {
  if (start < 0 || start > end || end > std::ssize(middles_)) ByteReader::malformed();
  return {middles_.data() + start, middles_.data() + end};
}

inline std::string_view Chunk::middle(std::size_t row) const {
  const auto entry =
      encoding_ == Encoding::dictionary ? static_cast<std::size_t>(words_[row]) : row;
  if (entry >= strings_) ByteReader::malformed();
  return checked_middle(entry > 0 ? ends_[entry - 1] : 0, ends_[entry]);
}

template <class Locate>
void Chunk::push_strings(std::size_t count, Locate locate, value::Column& out) {
  base::Bytes& chars = out.open_string();
  Word* const ends = out.extend(count);
  for (std::size_t at = 0; at < count; ++at) {
    const auto [chunk, middle] = locate(at);
    const std::string_view prefix = chunk->prefix_;
    const std::string_view suffix = chunk->suffix_;
    char* const to = chars.extend(prefix.size() + middle.size() + suffix.size());
    ends[at] = static_cast<Word>(chars.size());
    base::copy_loosely(suffix, base::copy_loosely(middle, base::copy_loosely(prefix, to)));
  }
}

void Chunk::read(value::Column& out) const {
  prepare(out);
  const std::size_t first = out.size();
  if (encoding_ == Encoding::words) {
    words_.unpack(rows_, out.extend(rows_));
  } else {
    std::array<Word, kMaxBlockRows + 1> starts;
    starts[0] = 0;
    ends_.unpack(strings_, &starts[1]);
    for (std::size_t at = 0; at < strings_; ++at) checked_middle(starts[at], starts[at + 1]);
    const std::size_t shared = prefix_.size() + suffix_.size();
    if (out.empty())
      out.open_string().reserve(
          rows_ * (shared + middles_.size() / std::max<std::size_t>(strings_, 1) + 1));
    const auto entry = [&, middles = middles_.data()](std::size_t at) {
      return std::pair{this, std::string_view{middles + starts[at], middles + starts[at + 1]}};
    };
    if (encoding_ == Encoding::dictionary) {
      BlockWords codes;
      words_.unpack(rows_, codes.data());
      push_strings(
          rows_,
          [&](std::size_t row) {
            if (static_cast<std::size_t>(codes[row]) >= strings_) ByteReader::malformed();
            return entry(static_cast<std::size_t>(codes[row]));
          },
          out);
    } else if (prefix_.empty() && suffix_.empty()) {
      out.push_strings(checked_middle(0, starts[rows_]), {&starts[1], rows_});
    } else {
      push_strings(rows_, entry, out);
    }
  }
  for (std::size_t row = 0; has_gaps_ && row < rows_; ++row) {
    if (missing_[row] != 0) out.mark_missing(first + row);
  }
}

int Chunk::compare(std::size_t row, std::string_view other) const {
  if (encoding_ == Encoding::words) ByteReader::malformed();
  // Keys are short, and a call to memcmp would take longer.
  std::size_t at = 0;
  for (const std::string_view piece : {prefix_, middle(row), suffix_}) {
    for (const char byte : piece) {
      if (at == other.size()) return 1;
      if (const int order =
              static_cast<unsigned char>(byte) - static_cast<unsigned char>(other[at++]))
        return order;
    }
  }
  return at == other.size() ? 0 : -1;
}

std::size_t Chunk::lower_bound(std::string_view other) const {
  if (encoding_ == Encoding::words) ByteReader::malformed();
  // Each step of the search would wait for memory in turn.
  for (std::size_t at = 0; at < std::min(middles_.size(), kMostPrefetched); at += kCacheLine)
    __builtin_prefetch(middles_.data() + at);
  if (!other.starts_with(prefix_)) return other < prefix_ ? 0 : rows_;
  const std::uint64_t wanted = base::leading_word(other.substr(prefix_.size()));
  return base::first_not(rows_, [&](std::size_t row) {
    // Most rows are told apart by the first bytes of their middles.
    const std::string_view own = middle(row);
    const std::uint64_t mask = own.size() >= 8 ? UINT64_MAX : ~(UINT64_MAX >> (8 * own.size()));
    const std::uint64_t head = __builtin_bswap64(base::load<std::uint64_t>(own.data())) & mask;
    return head != (wanted & mask) ? head < (wanted & mask) : compare(row, other) < 0;
  });
}

void Chunk::prefetch(std::size_t row) const {
  if (encoding_ != Encoding::strings) return words_.prefetch(row);
  // While a string's end is fetched, so is the place where it would be if all were as long.
  const char* likely = middles_.data() + middles_.size() * row / rows_;
  ends_.prefetch(row);
  __builtin_prefetch(likely);
  __builtin_prefetch(likely + base::kSlack);
}

void Chunk::read(value::Rows rows, value::Column& out) const {
  if (rows.size() == 1 && encoding_ == Encoding::strings) prefetch(rows.front());
  gather({this, 1}, rows, out);
}

void Chunk::gather(std::span<const Chunk> chunks, value::Rows rows, value::Column& out) {
  chunks.front().prepare(out);
  const std::size_t first = out.size();
  bool has_gaps = false;
  const auto chunk_of = [&](std::size_t row) -> const Chunk& {
    const Chunk& chunk = chunks[row / kMaxBlockRows];
    has_gaps |= chunk.has_gaps_;
    return chunk;
  };
  if (out.holds_words()) {
    std::ranges::transform(rows, out.extend(rows.size()), [&](std::size_t row) {
      return chunk_of(row).words_[row % kMaxBlockRows];
    });
  } else {
    push_strings(
        rows.size(),
        [&](std::size_t at) {
          const Chunk& chunk = chunk_of(rows[at]);
          return std::pair{&chunk, chunk.middle(rows[at] % kMaxBlockRows)};
        },
        out);
  }
  for (std::size_t at = 0; has_gaps && at < rows.size(); ++at) {
    const Chunk& chunk = chunks[rows[at] / kMaxBlockRows];
    if (chunk.has_gaps_ && chunk.missing_[rows[at] % kMaxBlockRows] != 0)
      out.mark_missing(first + at);
  }
}

}  // namespace reliquary::table
