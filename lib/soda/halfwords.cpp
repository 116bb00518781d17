#include "soda/halfwords.h"

#include <algorithm>
#include <cmath>

#include "base/utf8.h"
#include "value/number.h"

namespace reliquary::soda {
namespace {

using base::Error;
using base::Fault;

constexpr unsigned kBits = 12;
constexpr Word kMask = (1 << kBits) - 1;
constexpr int kFractionBits = 35;  ///< And a sign.
constexpr Word kExponentOfZero = 1 << (kBits - 1);

/// Of one element that has no parts.
std::size_t size_of(const Type& type) {
  switch (type.kind) {
    case Kind::byte: return 1;
    case Kind::long_word:
    case Kind::real: return 4;
    case Kind::text: return 4 * (type.size / 6 + 1);
    case Kind::bits: return type.size;
    default: return 2;
  }
}

std::size_t start_of(const Type& type, std::size_t offset) {
  return type.kind == Kind::byte ? offset : offset + offset % 2;
}

void append_word(Halfwords& out, Word word, std::size_t size) {
  while (size-- > 0) out.push_back(static_cast<std::uint16_t>(word >> (kBits * size) & kMask));
}

Word word_in(std::span<const std::uint16_t> bits) {
  Word word = 0;
  for (const std::uint16_t half : bits) word = word << kBits | half;
  return word;
}

Word real_to_bits(double real) {
  if (real == 0) return kExponentOfZero;
  int exponent = 0;
  Word fraction = std::llround(std::ldexp(std::frexp(real, &exponent), kFractionBits));
  // The first bit of a fraction differs from its sign.
  if (fraction == Word{1} << kFractionBits) {
    fraction /= 2;
    ++exponent;
  } else if (fraction == -(Word{1} << (kFractionBits - 1))) {
    fraction *= 2;
    --exponent;
  }
  return fraction * (kMask + 1) + (exponent & kMask);
}

Halfwords encode(const Field& field, const value::Column& values, std::size_t row) {
  const std::size_t size = size_of(field.type);
  Halfwords out;
  if (values.holds_words()) {
    const Word word = values.word(row);
    append_word(out, field.type.kind == Kind::real ? real_to_bits(value::word_to_real(word)) : word,
                size);
    return out;
  }
  std::string_view rest = values.string(row);
  while (out.size() < size) {
    Word word = 0;
    for (int count = 0; count < 3; ++count) {
      char32_t c = rest.empty() ? 0 : static_cast<unsigned char>(rest.front());
      if (!rest.empty())
        field.type.kind == Kind::text ? void(c = base::take_character(rest))
                                      : rest.remove_prefix(1);
      if (c > 0xFF)
        throw Error{Fault::bad_value, "{} has a character of more than 8 bits", field.name};
      word = word * 256 + c;
    }
    append_word(out, word, 2);
  }
  out.resize(size);
  return out;
}

void decode(const Field& field, Halfwords bits, value::Column& cell) {
  const Kind kind = field.type.kind;
  if (kind < Kind::text) {
    const Word word = sign_extended(
        word_in(bits), kind == Kind::byte ? 2 * kBits : kBits * static_cast<unsigned>(bits.size()));
    if (kind != Kind::real) return assign(cell, word);
    const double real = std::ldexp(static_cast<double>(word >> kBits),
                                   static_cast<int>(sign_extended(word, kBits)) - kFractionBits);
    if (!std::isfinite(real)) throw Error{Fault::bad_value, "{} would be too great", field.name};
    return assign(cell, value::real_to_word(real));
  }
  bits.resize(bits.size() + bits.size() % 2);
  base::Bytes bytes;
  bool has_ended = false;
  for (std::size_t at = 0; at < bits.size() / 2 * 3; ++at) {
    const auto c = static_cast<unsigned char>(word_in(std::span{bits}.subspan(at / 3 * 2, 2)) >>
                                              (16 - at % 3 * 8));
    has_ended |= kind == Kind::text && (c == 0 || at == field.type.size);
    if (has_ended && c != 0)
      throw Error{Fault::bad_value, "spill: these bits are not a {}, as {} is", field.type.name(),
                  field.name};
    if (has_ended) continue;
    kind == Kind::text ? base::append_character(bytes, c) : bytes.push_back(static_cast<char>(c));
  }
  assign(cell, view(bytes));
}

/// Calls `visit(field, column, offset)` for each value, and returns the end of the last.
template <class Visit>
std::size_t walk(const Field& field, std::size_t element, std::size_t offset, const Visit& visit) {
  offset = start_of(field.type, offset);
  if (field.parts.empty()) {
    visit(field, field.column + element, offset);
    return offset + size_of(field.type);
  }
  for (const Field& part : field.parts) {
    for (std::size_t at = 0; at < part.type.count(); ++at) offset = walk(part, at, offset, visit);
  }
  return offset;
}

}  // namespace

std::size_t halfwords_of(const Fields& fields, const value::Columns* rows, std::size_t row) {
  std::size_t size = 0;
  for (const Field& field : fields) {
    if (field.same_as) continue;
    const std::size_t count = field.count_column && rows != nullptr
                                  ? static_cast<std::size_t>((*rows)[*field.count_column].word(row))
                                  : field.type.count();
    for (std::size_t at = 0; at < count; ++at)
      size = start_of(field.type, size) + (field.is_packed() ? 0 : size_of(field.type));
    size += halfwords_of(field.parts, rows, row);
  }
  return size;
}

Halfwords pack(const Field& field, std::size_t element, const value::Columns& rows,
               std::size_t row) {
  Halfwords out(field.type.size);
  walk(field, element, 0, [&](const Field& part, std::size_t column, std::size_t offset) {
    std::ranges::copy(encode(part, rows[column], row), std::span{out}.subspan(offset).begin());
  });
  return out;
}

void unpack(const Halfwords& bits, const Field& field, std::size_t element, value::Columns& row) {
  walk(field, element, 0, [&](const Field& part, std::size_t column, std::size_t offset) {
    if (offset >= bits.size()) return;
    const Halfwords old = encode(part, row[column], 0);
    Halfwords given = old;
    std::copy_n(&bits[offset], std::min(given.size(), bits.size() - offset), given.begin());
    if (given != old) decode(part, std::move(given), row[column]);
  });
}

}  // namespace reliquary::soda
