#include "exchange/cobol_codec.h"

#include <cmath>

#include "base/bytes.h"
#include "base/error.h"
#include "base/names.h"
#include "value/form.h"
#include "value/number.h"

namespace reliquary::exchange {
namespace {

using base::Error;
using base::Fault;
using value::Decimal;
using Usage = CobolItem::Usage;
using ByteOrder = CobolDialect::ByteOrder;

using value::kNegativeDigits;
using value::kNegativeLetters;
using value::kPositiveLetters;

constexpr unsigned kPositive = 0xC;
constexpr unsigned kNegative = 0xD;
constexpr unsigned kUnsigned = 0xF;
constexpr int kHexadecimalBias = 64;

bool is_negative_code(unsigned code) { return code == kNegative || code == 0xB; }

std::optional<Decimal> decode_packed(const CobolItem& item, std::string_view bytes) {
  const auto units = value::unpack_decimal(bytes);
  if (!units || units->magnitude() > item.digits ||
      (is_negative_code(static_cast<unsigned char>(bytes.back()) & 0xFU) && !item.is_signed))
    return std::nullopt;
  return Decimal{units->is_negative(), units->digits(), units->exponent() - item.scale};
}

/// IBM's floats have a sign, a power of 16 in seven bits, and a fraction.
double from_hexadecimal_float(std::uint64_t bits, int fraction_bits) {
  const auto top = static_cast<int>(bits >> static_cast<unsigned>(fraction_bits));
  const auto fraction =
      static_cast<double>(bits & ((std::uint64_t{1} << static_cast<unsigned>(fraction_bits)) - 1));
  return std::ldexp(top > 0x7F ? -fraction : fraction,
                    4 * (top % 0x80 - kHexadecimalBias) - fraction_bits);
}

std::optional<std::uint64_t> to_hexadecimal_float(double real, int fraction_bits) {
  if (real == 0) return 0;
  const auto power = static_cast<int>(std::floor(std::ilogb(real) / 4.0)) + 1;
  const double fraction = std::ldexp(std::abs(real), fraction_bits - 4 * power);
  if (power < -kHexadecimalBias || power >= kHexadecimalBias || fraction != std::trunc(fraction))
    return std::nullopt;
  const auto top = static_cast<std::uint64_t>(power + kHexadecimalBias) + (real < 0 ? 0x80U : 0U);
  return top << static_cast<unsigned>(fraction_bits) | static_cast<std::uint64_t>(fraction);
}

Error does_not_fit(const Decimal& number) {
  return {Fault::bad_value, "{} does not fit the item", number.to_string()};
}

}  // namespace

CobolCodec::CobolCodec(const Dialect& dialect, const Copybook& book)
    : encoding_{dialect.encoding.empty() ? "UTF-8" : dialect.encoding},
      is_ebcdic_{base::is_ebcdic(encoding_)},
      has_letter_signs_{dialect.cobol.value().has_letter_signs.value_or(
          base::lower_case(encoding_).find("roman") != std::string::npos &&
          encoding_.ends_with('8'))},
      byte_order_{dialect.cobol.value().byte_order.value_or(ByteOrder::big)},
      decoder_{base::Recoder::from(encoding_)},
      encoder_{base::Recoder::to(encoding_)} {
  if (encoder_.whole(" ") != std::string{blank()})
    throw Error{Fault::usage, "COBOL records cannot be in {}", encoding_};
  const auto native = std::ranges::find_if(book.items, &CobolItem::is_native);
  if (native == book.items.end() || is_ebcdic_ || dialect.cobol.value().byte_order) return;
  throw Error{Fault::usage, "the order of this item's bytes depends on the machine"}
      .at(native->place)
      .advise("give --byte-order big or little; or mixed, for GnuCOBOL or Micro Focus on a PC");
}

bool CobolCodec::is_little_endian(const CobolItem& item) const {
  return byte_order_ == ByteOrder::little || (byte_order_ == ByteOrder::mixed && item.is_native);
}

Error CobolCodec::is_not(std::string_view bytes, std::string_view wanted) const {
  const bool looks_ebcdic = !is_ebcdic_ &&
                            std::ranges::any_of(bytes, [](char c) { return c < 0; }) &&
                            !wanted.starts_with("packed");
  return Error{Fault::bad_value, "the bytes {} are not {}", base::to_hex(bytes.substr(0, 32)),
               wanted}
      .advise(looks_ebcdic
                  ? "name the file's encoding, as in --encoding ebcdic or --encoding roman-8"
                  : "");
}

Decimal CobolCodec::decode_display(const CobolItem& item, std::string_view bytes) const {
  const std::size_t sign_at = item.has_leading_sign ? 0 : bytes.size() - 1;
  const std::string_view signs = is_ebcdic_ ? "\x4E\x60" : "+-";
  std::string digits;
  bool is_negative = false;
  for (std::size_t at = 0; at < bytes.size(); ++at) {
    const char byte = bytes[at];
    const unsigned zone = static_cast<unsigned char>(byte) >> 4U;
    const bool may_be_signed = at == sign_at && item.is_signed;
    std::size_t digit = static_cast<unsigned char>(byte) & 0xFU;
    if (at == sign_at && item.has_separate_sign) {
      if (signs.find(byte) == std::string_view::npos) throw is_not(bytes, "a number with its sign");
      is_negative = byte == signs[1];
      continue;
    }
    if (byte == blank() && digits.empty() && at + 1 < bytes.size()) continue;
    if (is_ebcdic_ && (may_be_signed || (at == sign_at && zone == kPositive)) && zone >= 0xA &&
        !item.has_separate_sign) {
      is_negative = is_negative_code(zone);
    } else if (zone != (is_ebcdic_ ? kUnsigned : 3)) {
      digit = std::min(kNegativeLetters.find(byte), kNegativeDigits.find(byte));
      is_negative = digit != std::string_view::npos;
      digit = is_ebcdic_ || !may_be_signed ? std::string_view::npos
                                           : std::min(digit, kPositiveLetters.find(byte));
    }
    if (digit > 9) throw is_not(bytes, "a number");
    digits += static_cast<char>('0' + digit);
  }
  return {is_negative, digits, -item.scale};
}

Decimal CobolCodec::decode_binary(const CobolItem& item, std::string_view bytes) const {
  std::uint64_t bits = 0;
  for (std::size_t at = 0; at < bytes.size(); ++at)
    bits = bits << 8U |
           static_cast<unsigned char>(bytes[is_little_endian(item) ? bytes.size() - 1 - at : at]);
  if (item.usage == Usage::real) {
    const bool is_short = item.size == 4;
    const double real =
        is_ebcdic_ ? from_hexadecimal_float(bits, is_short ? 24 : 56)
                   : (is_short ? double{std::bit_cast<float>(static_cast<std::uint32_t>(bits))}
                               : std::bit_cast<double>(bits));
    if (!std::isfinite(real)) throw is_not(bytes, "a finite number");
    return is_short && static_cast<float>(real) == real
               ? Decimal::from_real(static_cast<float>(real))
               : Decimal::from_real(real);
  }
  const auto spare = static_cast<unsigned>(64 - 8 * bytes.size());
  const value::Int128 units = item.is_signed
                                  ? value::Int128{static_cast<std::int64_t>(bits << spare) >> spare}
                                  : value::Int128{bits};
  Decimal number = Decimal::from_scaled(units, item.scale);
  if (item.is_native || number.is_zero() || number.magnitude() + item.scale <= item.digits)
    return number;
  throw Error{Fault::bad_value, "{} has more digits than the picture", number.to_string()}.advise(
      "check --byte-order and --binary-size; or if the item uses all its bits, make it COMP-5");
}

bool CobolCodec::decode(const CobolItem& item, std::string_view bytes, base::Bytes& out) {
  const std::size_t length = bytes.find_last_not_of(std::string{blank(), '\0'}) + 1;
  if (item.usage == Usage::text) {
    std::string_view rest = bytes.substr(0, length);
    decoder_.convert(rest, out);
    decoder_.finish(out);
    if (!rest.empty()) throw is_not(bytes, encoding_ + " text");
    return true;
  }
  const bool is_binary = item.usage == Usage::binary || item.usage == Usage::real;
  if (!is_binary && length == 0 && !item.is_blank_when_zero) return false;
  std::optional<Decimal> number = Decimal{};
  if (is_binary) number = decode_binary(item, bytes);
  if (item.usage == Usage::display && length > 0) number = decode_display(item, bytes);
  if (item.usage == Usage::packed) number = decode_packed(item, bytes);
  if (!number) throw is_not(bytes, "packed decimal of this picture");
  out +=
      item.usage == Usage::real ? number->to_string() : number->to_fixed(std::max(item.scale, 0));
  return true;
}

void CobolCodec::encode(const CobolItem& item, std::string_view text, char* bytes) {
  const auto encoded = encoder_.whole(value::significant(text, ' '));
  if (!encoded)
    throw Error{Fault::bad_value, "{} cannot be written in {}", base::quote(text), encoding_};
  if (encoded->size() > item.size)
    throw Error{Fault::bad_value, "{} is longer than {}", base::quote(text),
                base::count_of(item.size, "byte")};
  std::fill(std::ranges::copy(*encoded, bytes).out, bytes + item.size, blank());
}

void CobolCodec::store_bits(const CobolItem& item, std::uint64_t bits, char* bytes) const {
  for (std::size_t at = 0; at < item.size; ++at, bits >>= 8U)
    bytes[is_little_endian(item) ? at : item.size - 1 - at] = static_cast<char>(bits);
}

void CobolCodec::encode_display(const CobolItem& item, std::string_view digits, bool is_negative,
                                char* bytes) const {
  char* const first = bytes + (item.has_separate_sign && item.has_leading_sign ? 1 : 0);
  std::ranges::transform(digits, first, [&](char digit) {
    return is_ebcdic_ ? static_cast<char>(digit | '\xF0') : digit;
  });
  if (!item.is_signed) return;
  char& sign = bytes[item.has_leading_sign ? 0 : item.size - 1];
  const std::size_t digit = static_cast<unsigned char>(sign) & 0xFU;
  if (item.has_separate_sign) {
    sign = (is_ebcdic_ ? "\x4E\x60" : "+-")[is_negative ? 1 : 0];
  } else if (is_ebcdic_) {
    sign = static_cast<char>((is_negative ? kNegative : kPositive) << 4U | digit);
  } else if (has_letter_signs_) {
    sign = (is_negative ? kNegativeLetters : kPositiveLetters)[digit];
  } else if (is_negative) {
    sign = kNegativeDigits[digit];
  }
}

void CobolCodec::encode(const CobolItem& item, const Decimal& number, char* bytes) const {
  if (item.usage == Usage::real) {
    value::Column nearest;
    value::push_number(nearest, number, item.type(), value::Excess::refuse);
    const double real = value::word_to_real(nearest.word(0));
    const auto bits = is_ebcdic_
                          ? to_hexadecimal_float(real, item.size == 4 ? 24 : 56)
                          : (item.size == 4 ? std::bit_cast<std::uint32_t>(static_cast<float>(real))
                                            : std::bit_cast<std::uint64_t>(real));
    if (!bits) throw does_not_fit(number);
    return store_bits(item, *bits, bytes);
  }
  const Decimal units{false, number.digits(), number.exponent() + item.scale};
  const int most = item.is_native ? value::kMaxWordDigits + 2 : item.digits;
  if (units.exponent() < 0 || units.magnitude() > most || (number.is_negative() && !item.is_signed))
    throw does_not_fit(number);
  const std::size_t width =
      item.usage == Usage::packed ? 2 * item.size - 1 : static_cast<std::size_t>(most);
  const std::string digits = fmt::format("{:0>{}}", units.to_fixed(0), width);
  if (item.usage == Usage::binary) {
    value::Int128 whole = 0;
    for (const char digit : digits)
      whole = whole * 10 + (number.is_negative() ? '0' - digit : digit - '0');
    const value::Int128 limit = value::Int128{1} << (8 * item.size - (item.is_signed ? 1 : 0));
    if (whole >= limit || whole < -limit) throw does_not_fit(number);
    store_bits(item, static_cast<std::uint64_t>(whole), bytes);
  } else if (item.usage == Usage::packed) {
    const unsigned sign =
        item.is_signed ? (number.is_negative() ? kNegative : kPositive) : kUnsigned;
    std::ranges::copy(base::from_hex(fmt::format("{}{:x}", digits, sign)).value_or(""), bytes);
  } else if (!item.is_blank_when_zero || !number.is_zero()) {
    encode_display(item, digits, number.is_negative(), bytes);
  }
}

}  // namespace reliquary::exchange
