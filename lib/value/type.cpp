#include "value/type.h"

#include <fmt/format.h>

#include <cstdlib>

namespace reliquary::value {
namespace {

constexpr int kMaxScale = 255;

std::string simple_name(const Type& type) {
  const int size = type.size;
  const bool kept = type.tail == Tail::kept;
  switch (type.kind) {
    case Kind::integer:
      if (size == 7 || size == 15 || size == 31 || size == 63)
        return fmt::format("i{}", (size + 1) / 8);
      return fmt::format("fixed bin({})", size);
    case Kind::real: return fmt::format("f{}", size);
    case Kind::decimal:
      if (type.scale == 0) return fmt::format("bcd{}", size);
      return fmt::format("decimal({},{})", size, type.scale);
    case Kind::decimal_float: return fmt::format("bcdflt{}", size);
    case Kind::binary_fixed:
      if (type.scale == 0) return fmt::format("fixed bin({})", size);
      return fmt::format("fixed bin({},{})", size, type.scale);
    case Kind::text: return fmt::format("{}c{}", kept ? "v" : "", size);
    case Kind::bytes: return fmt::format("{}bin{}", type.tail == Tail::filled ? "u" : "", size);
    case Kind::bits: return fmt::format("bit({}){}", size, kept ? " varying" : "");
    case Kind::date: return "date";
    case Kind::time: return "time";
    case Kind::timestamp: return "timestamp";
  }
  return {};
}

int largest_size(Kind kind) {
  switch (kind) {
    case Kind::integer: return 63;
    case Kind::real: return 8;
    case Kind::decimal:
    case Kind::decimal_float: return kMaxDigits;
    case Kind::binary_fixed: return kMaxScale;
    default: return kMaxLength;
  }
}

}  // namespace

Filler Type::filler() const {
  switch (kind) {
    case Kind::text: return ' ';
    case Kind::bytes: return '\0';
    case Kind::bits: return '0';
    default: return std::nullopt;
  }
}

int Type::digits() const {
  const bool is_binary = kind == Kind::integer || kind == Kind::binary_fixed;
  return is_binary ? size * 30103 / 100000 + 1 : size;  // 0.30103 is the logarithm of 2.
}

std::string Type::name() const { return (complex ? "complex " : "") + simple_name(*this); }

void Type::encode(base::ByteWriter& out) const {
  out.number(static_cast<std::uint64_t>(kind));
  out.number(static_cast<std::uint64_t>(size));
  out.signed_number(scale);
  out.number(static_cast<std::uint64_t>(tail));
  out.flag(complex);
}

Type Type::decode(base::ByteReader& in) {
  Type type;
  type.kind = static_cast<Kind>(in.number_up_to(static_cast<std::uint64_t>(Kind::timestamp)));
  type.size =
      static_cast<int>(in.number_up_to(static_cast<std::uint64_t>(largest_size(type.kind))));
  const std::int64_t scale = in.signed_number();
  if (scale < -kMaxScale || scale > kMaxScale) base::ByteReader::malformed();
  type.scale = static_cast<int>(scale);
  type.tail = static_cast<Tail>(in.number_up_to(static_cast<std::uint64_t>(Tail::kept)));
  type.complex = in.flag();
  return type;
}

}  // namespace reliquary::value
