#include "value/text_form.h"

#include <array>
#include <charconv>

#include "base/names.h"
#include "base/time.h"
#include "base/utf8.h"

namespace reliquary::value {
namespace {

using base::Error;
using base::Fault;

constexpr std::size_t kLongestNumber = 32;

constexpr std::uint64_t kEightDigits = 100'000'000;
constexpr std::uint64_t kZeros = 0x3030303030303030U;

/// The eight digits of a number, a byte each and the first lowest: halves, quarters and then
/// eighths are divided side by side.
std::uint64_t spread_digits(std::uint64_t number) {
  const std::uint64_t halves = number / 10000 | number % 10000 << 32U;
  const std::uint64_t hundreds = halves * 10486 >> 20U & 0x7F0000007FU;
  const std::uint64_t quarters = hundreds | (halves - 100 * hundreds) << 16U;
  const std::uint64_t tens = quarters * 103 >> 10U & 0x000F000F000F000FU;
  return tens | (quarters - 10 * tens) << 8U;
}

/// It may write up to seven bytes too many.
char* write_digits(char* out, std::uint64_t number) {
  if (number >= kEightDigits) {
    out = write_digits(out, number / kEightDigits);
    base::store(out, spread_digits(number % kEightDigits) + kZeros);
    return out + 8;
  }
  const std::uint64_t digits = spread_digits(number);
  const auto leading =
      static_cast<unsigned>(std::countr_zero(digits | std::uint64_t{1} << 56U)) / 8;
  base::store(out, (digits + kZeros) >> (8 * leading));
  return out + (8 - leading);
}

char* write_date(char* out, Word days) {
  const std::chrono::year_month_day date{base::Date{std::chrono::days{days}}};
  const auto year = static_cast<std::uint64_t>(static_cast<int>(date.year()));
  base::store(out,
              spread_digits((year * 10000 + 100 * unsigned{date.month()} + unsigned{date.day()}) %
                            kEightDigits) +
                  kZeros);
  const std::array<char, 6> rest{'-', out[4], out[5], '-', out[6], out[7]};
  return std::ranges::copy(rest, out + 4).out;
}

void append_real(base::Bytes& out, double real, const Type& type) {
  std::array<char, kLongestNumber> text{};
  const char* end = type.size == 4 ? fmt::format_to(text.data(), "{}", static_cast<float>(real))
                                   : fmt::format_to(text.data(), "{}", real);
  out += std::string_view{text.data(), end};
}

std::string decimal_text(std::string_view& bytes, const Type& type) {
  const Decimal number = Decimal::decode(bytes);
  if (type.kind == Kind::decimal) return number.to_fixed(type.scale);
  return type.kind == Kind::binary_fixed ? number.to_fixed(0) : number.to_string();
}

std::string temporal_text(Word word, Kind kind) {
  if (kind == Kind::time) return base::format_time_of_day(base::Microseconds{word});
  const base::Time time{base::Microseconds{word}};
  const auto date = std::chrono::floor<std::chrono::days>(time);
  return base::format_date(date) + ' ' + base::format_time_of_day(time - date);
}

Error is_not(std::string_view text, std::string_view wanted) {
  return {Fault::bad_value, "{} is not {}", base::quote(text), wanted};
}

void parse_number(Column& column, std::string_view text, const Type& type, Excess excess) {
  if (double real = 0; type == Type::real() && base::is_digit(text.back())) {
    const auto [end, failure] = std::from_chars(text.data(), text.data() + text.size(), real);
    if (failure == std::errc{} && end == text.data() + text.size())
      return column.push(real_to_word(real));
  }
  const auto number = Decimal::parse(text);
  if (!number) throw is_not(text, "a number");
  push_number(column, *number, type, excess);
}

/// `1.5-2i`, or either part alone.
void parse_complex(Column& column, std::string_view text, const Type& type, Excess excess) {
  std::string_view real_part = text;
  std::string_view imaginary_part = "0";
  if (text.ends_with('i')) {
    std::size_t sign = text.size() - 1;
    while (sign > 0 &&
           ((text[sign] != '+' && text[sign] != '-') || base::is_letter(text[sign - 1])))
      --sign;
    real_part = sign == 0 ? "0" : text.substr(0, sign);
    imaginary_part = text.substr(sign, text.size() - 1 - sign);
  }
  base::Bytes both;
  for (const std::string_view part : {real_part, imaginary_part}) {
    const auto number = Decimal::parse(part);
    if (!number) throw is_not(text, "a complex number, such as 1.5-2i");
    fit_number(*number, type, excess).encode(both);
  }
  column.push(view(both));
}

Word parse_temporal(std::string_view text, Kind kind) {
  if (kind == Kind::date) {
    if (const auto date = base::parse_date(text)) return date->time_since_epoch().count();
    throw is_not(text, "a date, written YYYY-MM-DD");
  }
  if (kind == Kind::time) {
    if (const auto time = base::parse_time_of_day(text)) return time->count();
    throw is_not(text, "a time, written HH:MM:SS");
  }
  if (const auto time = base::parse_date_and_time(text)) return time->time_since_epoch().count();
  throw is_not(text, "a timestamp, written YYYY-MM-DD HH:MM:SS");
}

void parse_string(Column& column, std::string_view text, const Type& type) {
  if (type.kind == Kind::text) {
    if (base::find_invalid_utf8(text) != std::string_view::npos) throw is_not(text, "UTF-8 text");
    return push_string(column, text, type);
  }
  text = base::trim(text);
  if (text.empty() && type.tail == Tail::filled) return column.push_missing();
  if (type.kind == Kind::bits) {
    if (text.find_first_not_of("01") != std::string_view::npos)
      throw is_not(text, "a string of bits");
    return push_string(column, text, type);
  }
  const auto bytes = base::from_hex(text);
  if (!bytes) throw is_not(text, "bytes, written as pairs of hexadecimal digits");
  push_string(column, *bytes, type);
}

}  // namespace

char* write_word(char* out, Word word, const Type& type) {
  if (type.kind == Kind::date) return write_date(out, word);
  *out = '-';
  out += word < 0 ? 1 : 0;
  const std::uint64_t size =
      word < 0 ? 0 - static_cast<std::uint64_t>(word) : static_cast<std::uint64_t>(word);
  if (type.scale == 0) return write_digits(out, size);
  const auto unit = static_cast<std::uint64_t>(power_of_ten(type.scale));
  // Adding the unit keeps the fraction's leading zeros, and its 1 becomes the point.
  char* const point = write_digits(out, size / unit);
  out = write_digits(point, size % unit + unit);
  *point = '.';
  return out;
}

void append_text(base::Bytes& out, const Column& column, std::size_t row, const Type& type) {
  if (column.is_missing(row)) return;
  if (is_simple_word(type))
    return out.end_at(write_word(out.extend(kLongestWord), column.word(row), type));
  if (type.is_scaled_word()) {
    out += number_at(column, row, type).to_fixed(type.scale);
  } else if (type.is_temporal()) {
    out += temporal_text(column.word(row), type.kind);
  } else if (column.holds_words()) {
    append_real(out, word_to_real(column.word(row)), type);
  } else if (type.kind == Kind::bytes) {
    out += base::to_hex(column.string(row));
  } else if (type.is_string()) {
    out += column.string(row);
  } else {
    std::string_view bytes = column.string(row);
    out += decimal_text(bytes, type);
    if (!type.complex) return;
    const std::string imaginary = decimal_text(bytes, type);
    out += fmt::format("{}{}i", imaginary.starts_with('-') ? "" : "+", imaginary);
  }
}

std::string to_text(const Column& column, std::size_t row, const Type& type) {
  base::Bytes text;
  append_text(text, column, row, type);
  return std::string{view(text)};
}

std::optional<Word> parse_scaled(std::string_view text, const Type& type) {
  const bool negative = text.starts_with('-');
  if (negative) text.remove_prefix(1);
  if (text.empty() || text.size() > kMaxWordDigits) return std::nullopt;
  Word word = 0;
  int zeros = type.scale;
  bool in_fraction = false;
  for (const char c : text) {
    if (base::is_digit(c)) {
      word = word * 10 + (c - '0');
      zeros -= in_fraction ? 1 : 0;
    } else if (c != '.' || std::exchange(in_fraction, true) || text.size() == 1) {
      return std::nullopt;
    }
  }
  if (zeros != 0 && (zeros < 0 || zeros > kMaxWordDigits ||
                     __builtin_mul_overflow(word, power_of_ten(zeros), &word))) {
    return std::nullopt;
  }
  if (negative) word = -word;
  return in_range(word, type) ? std::optional{word} : std::nullopt;
}

void push_parsed(Column& column, std::string_view text, const Type& type, Excess excess) {
  if (type.is_scaled_word()) {
    if (const auto word = parse_scaled(text, type)) return column.push(*word);
  }
  if (type.is_string()) return parse_string(column, text, type);
  text = base::trim(text);
  if (text.empty()) return column.push_missing();
  if (type.is_temporal()) return column.push(parse_temporal(text, type.kind));
  if (type.complex) return parse_complex(column, text, type, excess);
  parse_number(column, text, type, excess);
}

void push_string(Column& column, std::string_view string, const Type& type) {
  const auto most = static_cast<std::size_t>(type.size);
  const Filler filler = type.filler();
  const bool is_text = type.kind == Kind::text;
  const auto length = [&] { return is_text ? base::count_characters(string) : string.size(); };
  if (type.tail != Tail::kept) string = significant(string, filler);
  if (string.size() > most && length() > most) {
    throw Error{Fault::bad_value, "{} is too long for {}: its length is {}",
                base::quote(type.kind == Kind::bytes ? base::to_hex(string) : string), type.name(),
                length()};
  }
  base::Bytes& chars = column.open_string();
  chars += string;
  if (type.tail == Tail::filled)
    chars.fill_to(chars.size() + most - length(), filler.value_or(' '));
  column.end_string();
}

}  // namespace reliquary::value
