#include "table/chunk.h"

#include <algorithm>
#include <array>
#include <ranges>

#include "base/hash.h"

namespace reliquary::table {
namespace {

using base::ByteReader;
using value::Word;

constexpr std::size_t kMaxDictionary = 256;

using BlockWords = std::array<Word, kMaxBlockRows>;

/// Appends the chosen strings: the prefix that all share, and the length and bytes of each rest.
template <class Rows>
void encode_strings(base::Bytes& out, const value::Column& column, const Rows& rows) {
  std::string_view prefix = rows.size() > 1 ? column.string(rows.front()) : std::string_view{};
  for (const std::size_t row : rows) {
    if (prefix.empty()) break;
    const auto shared = std::ranges::mismatch(prefix, column.string(row)).in1;
    prefix = {prefix.begin(), shared};
  }
  BlockWords lengths;
  std::ranges::transform(rows, lengths.begin(), [&](std::size_t row) {
    return static_cast<Word>(column.string(row).size() - prefix.size());
  });
  base::ByteWriter{out}.string(prefix);
  pack_words(out, {lengths.data(), rows.size()});
  for (const std::size_t row : rows) out += column.string(row).substr(prefix.size());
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
        if (size_ == std::min(kMaxDictionary, count / 2)) return false;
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
  if (in.flag()) missing_.emplace(in, rows);
  if (encoding_ != Encoding::strings) words_ = PackedWords{in, rows};
  if (encoding_ == Encoding::words) return;
  strings_ = encoding_ == Encoding::dictionary ? in.number_up_to(rows) : rows;
  prefix_ = in.string();
  lengths_ = PackedWords{in, strings_};
  chars_ = in.rest();
}

value::Layout Chunk::layout() const {
  return encoding_ == Encoding::words ? value::Layout::words : value::Layout::strings;
}

void Chunk::prepare(value::Column& out) const {
  if (out.empty()) out.reset(layout());
  if (out.layout() != layout()) ByteReader::malformed();
}

template <class Rows>
void Chunk::read_strings(const Rows& rows, value::Column& out) const {
  std::array<Word, kMaxBlockRows + 1> starts;
  starts[0] = 0;
  lengths_.unpack(strings_, &starts[1]);
  for (std::size_t at = 1; at <= strings_; ++at) {
    if (starts[at] < 0 || starts[at] > std::ssize(chars_) - starts[at - 1]) ByteReader::malformed();
    starts[at] += starts[at - 1];
  }
  if constexpr (!std::is_same_v<Rows, value::Rows>) {
    if (encoding_ == Encoding::strings && prefix_.empty()) {
      return out.push_strings(chars_.substr(0, static_cast<std::size_t>(starts[rows_])),
                              {&starts[1], rows_});
    }
  }
  for (const std::size_t row : rows) {
    const auto entry =
        encoding_ == Encoding::dictionary ? static_cast<std::size_t>(words_[row]) : row;
    if (entry >= strings_) ByteReader::malformed();
    out.open_string() += prefix_;
    out.push(std::string_view{chars_.data() + starts[entry], chars_.data() + starts[entry + 1]});
  }
}

void Chunk::read(value::Column& out) const {
  prepare(out);
  const std::size_t first = out.size();
  if (encoding_ == Encoding::words) {
    words_.unpack(rows_, out.extend(rows_));
  } else {
    read_strings(std::views::iota(std::size_t{0}, rows_), out);
  }
  for (std::size_t row = 0; missing_ && row < rows_; ++row) {
    if ((*missing_)[row] != 0) out.mark_missing(first + row);
  }
}

void Chunk::read(value::Rows rows, value::Column& out) const {
  prepare(out);
  const std::size_t first = out.size();
  if (encoding_ == Encoding::words) {
    std::ranges::transform(rows, out.extend(rows.size()),
                           [this](std::size_t row) { return words_[row]; });
  } else {
    read_strings(rows, out);
  }
  for (std::size_t at = 0; missing_ && at < rows.size(); ++at) {
    if ((*missing_)[rows[at]] != 0) out.mark_missing(first + at);
  }
}

}  // namespace reliquary::table
