#include "machine/encodings.h"

#include <array>
#include <numeric>

#include "base/recoder.h"
#include "base/utf8.h"
#include "machine/wire/constants.h"
#include "value/text_form.h"

namespace reliquary::machine {
namespace {

using base::Error;
using base::Fault;
using query::Operands;
using value::Column;
using value::Kind;
using value::Layout;
using value::Type;

constexpr std::size_t kRankBytes = 3;

/// Code page 037 has exactly the characters of Latin-1, in another order.
struct Ranks {
  std::array<unsigned char, 256> character_of{};
  std::array<unsigned char, 256> of_character{};

  Ranks() {
    std::string codes(256, '\0');
    std::iota(codes.begin(), codes.end(), '\0');
    const std::string characters = base::Recoder::from("ebcdic").whole(codes).value();
    std::string_view rest = characters;
    for (unsigned char& character : character_of)
      character = static_cast<unsigned char>(base::take_character(rest));
    for (std::size_t code = 0; code < codes.size(); ++code)
      of_character[character_of[code]] = static_cast<unsigned char>(code);
  }
};

const Ranks& ranks() {
  static const Ranks kRanks;
  return kRanks;
}

/// Makes a string for each row by `append(out, row)`.
template <class Append>
Column make_strings(const Operands& in, Append append) {
  Column out{Layout::strings};
  for (std::size_t row = 0; row < in.rows(); ++row) {
    append(out.open_string(), row);
    out.end_string();
  }
  return out;
}

// A character is its rank, doubled and made odd so that it never ends in a zero byte.
Column to_order_kernel(const Operands& in) {
  return make_strings(in, [&](base::Bytes& out, std::size_t row) {
    for (std::string_view text = value::significant(in[0].string(row), ' '); !text.empty();) {
      const char32_t character = base::take_character(text);
      base::append_big_endian(
          out, 2 * std::uint64_t{character < 256 ? ranks().of_character[character] : character} + 1,
          kRankBytes);
    }
  });
}

std::uint64_t big_endian(std::string_view bytes) {
  std::uint64_t number = 0;
  for (const char byte : bytes) number = number << 8U | static_cast<unsigned char>(byte);
  return number;
}

Column from_order_kernel(const Operands& in) {
  return make_strings(in, [&](base::Bytes& out, std::size_t row) {
    for (std::string_view bytes = in[0].string(row); !bytes.empty();
         bytes.remove_prefix(kRankBytes)) {
      const auto rank = static_cast<char32_t>(big_endian(bytes.substr(0, kRankBytes)) / 2);
      base::append_character(out, rank < 256 ? ranks().character_of[rank] : rank);
    }
  });
}

Column binary_kernel(const Operands& in) {
  const Type& type = in.type(0);
  const auto width = static_cast<std::size_t>(in.result.size);
  return make_strings(in, [&](base::Bytes& out, std::size_t row) {
    if (type.is_string()) {
      out += in[0].string(row);
    } else if (type.kind == Kind::real) {
      const double real = value::word_to_real(in[0].word(row));
      base::append_big_endian(out,
                              width == 4 ? std::bit_cast<std::uint32_t>(static_cast<float>(real))
                                         : std::bit_cast<std::uint64_t>(real),
                              width);
    } else if (type.kind == Kind::integer) {
      base::append_big_endian(out, static_cast<std::uint64_t>(in[0].word(row)), width);
    } else {
      out += wire::to_bcd(value::number_at(in[0], row, type));
    }
  });
}

Column integer_kernel(const Operands& in) {
  const auto unused_bits = static_cast<unsigned>(64 - 8 * in.type(0).size);
  Column out;
  for (std::size_t row = 0; row < in.rows(); ++row) {
    const std::string_view bytes = in[0].string(row);
    out.push(bytes.empty()
                 ? 0
                 : static_cast<value::Word>(big_endian(bytes) << (64 - 8 * bytes.size())) >>
                       unused_bits);
  }
  return out;
}

Column text_kernel(const Operands& in) {
  Column out{Layout::strings};
  for (std::size_t row = 0; row < in.rows(); ++row) {
    value::push_parsed(out, value::significant(in[0].string(row), '\0'), in.result,
                       value::Excess::refuse);
  }
  return out;
}

}  // namespace

query::Expression to_ebcdic_order(query::Expression text) {
  return query::call(Type::bytes(value::kMaxLength, value::Tail::kept),
                     {to_order_kernel, {std::move(text)}});
}

query::Expression from_ebcdic_order(query::Expression bytes, const Type& text) {
  return query::call(text, {from_order_kernel, {std::move(bytes)}});
}

query::Expression to_binary(query::Expression value) {
  const Type type = value->type;
  if (type.kind == Kind::bytes) return value;
  if (type.kind != Kind::text && !type.is_number())
    throw Error{Fault::wrong_type, "{} has no binary form", type.name()};
  Type result = Type::bytes(
      std::min(type.kind == Kind::text ? 4 * type.size : type.digits() / 2 + 2, value::kMaxLength),
      value::Tail::kept);
  if (type.kind == Kind::real) result = Type::bytes(type.size, value::Tail::filled);
  if (type.kind == Kind::integer)
    result = Type::bytes(static_cast<int>(std::bit_ceil(static_cast<unsigned>(type.size) / 8 + 1)),
                         value::Tail::filled);
  return query::call(result, {binary_kernel, {std::move(value)}});
}

query::Expression binary_to_integer(query::Expression bytes) {
  if (bytes->type.size > 8)
    throw Error{Fault::wrong_type, "{} is too long to be an integer", bytes->type.name()};
  return query::call(Type::integer(), {integer_kernel, {std::move(bytes)}});
}

query::Expression binary_to_text(query::Expression bytes) {
  const Type text = Type::text(bytes->type.size);
  return query::call(text, {text_kernel, {std::move(bytes)}});
}

}  // namespace reliquary::machine
