#include "prime/work_area.h"

#include <algorithm>

#include "base/time.h"
#include "base/utf8.h"
#include "base/whole_number.h"
#include "value/form.h"
#include "value/number.h"
#include "value/text_form.h"

namespace reliquary::prime {
namespace {

using base::Error;
using base::Fault;
using exchange::CobolItem;
using value::Word;
using Usage = CobolItem::Usage;

exchange::CobolCodec native_codec() {
  return {
      {.cobol = exchange::CobolDialect{.byte_order = exchange::CobolDialect::ByteOrder::little}},
      {}};
}

/// Whether the field's digits are just those of the item's word.
bool holds_word(const CobolItem& form, const value::Type& type) {
  return form.usage != Usage::real && form.scale == type.scale &&
         (type.is_scaled_word() || type.is_temporal());
}

/// The quick way, for the commonest forms. Nothing leaves it to the codec.
std::optional<Word> read_word(const CobolItem& form, const char* bytes) {
  Word word = 0;
  if (form.usage == Usage::binary && form.is_signed) {
    std::memcpy(&word, bytes, form.size);
    const std::size_t spare = 64 - 8 * form.size;
    return static_cast<Word>(static_cast<std::uint64_t>(word) << spare) >> spare;
  }
  if (form.usage != Usage::display || form.size > value::kMaxWordDigits) return std::nullopt;
  for (const char digit : std::string_view{bytes, form.size}) {
    if (!base::is_digit(digit)) return std::nullopt;
    word = word * 10 + (digit - '0');
  }
  return word;
}

bool write_word(const CobolItem& form, Word word, char* bytes) {
  if (form.usage == Usage::binary && form.is_signed &&
      value::in_range(word, value::Type::integer(static_cast<int>(8 * form.size) - 1))) {
    std::memcpy(bytes, &word, form.size);
    return true;
  }
  if (form.usage != Usage::display || word < 0 || form.digits > value::kMaxWordDigits ||
      word >= value::power_of_ten(form.digits))
    return false;
  for (std::size_t at = form.size; at-- > 0; word /= 10)
    bytes[at] = static_cast<char>('0' + word % 10);
  return true;
}

void write_text(std::string_view text, std::size_t size, char* bytes) {
  if (text.size() > size)
    throw Error{Fault::bad_value, "{} needs {} bytes, and the work area has {}", base::quote(text),
                text.size(), size};
  std::fill(std::ranges::copy(text, bytes).out, bytes + size, ' ');
}

}  // namespace

Word to_digits(Word moment, const value::Type& type) {
  std::string text = type.kind == value::Kind::date
                         ? base::format_date(base::Date{std::chrono::days{moment}})
                         : base::format_time_of_day(base::Microseconds{moment}).substr(0, 8);
  std::erase_if(text, [](char c) { return !base::is_digit(c); });
  return std::stoll(text);
}

void push_from_digits(value::Column& out, Word digits, const value::Type& type) {
  const bool is_date = type.kind == value::Kind::date;
  if (is_date && digits == 0) return out.push_missing();
  const std::string text =
      fmt::format("{0:0{1}}{2}{3:02}{2}{4:02}", digits / 10000, is_date ? 4 : 2,
                  is_date ? '-' : ':', digits / 100 % 100, digits % 100);
  value::push_parsed(out, text, type, value::Excess::refuse);
}

void ValueArea::read(const ItemId& id, const Subscripts& at, value::Column& out) {
  const auto found = values_.find({id.record, id.item, at});
  found != values_.end() ? out.push_from(found->second, 0) : out.push_missing();
}

void ValueArea::write(const ItemId& id, const Subscripts& at, const value::Column& value) {
  value::Column& kept = values_[{id.record, id.item, at}];
  kept.reset(value.layout());
  kept.push_from(value, 0);
}

bool ValueArea::shows(const ItemId& id, const Subscripts& at, const value::Column& value) {
  value::Column own{value.layout()};
  read(id, at, own);
  return own.same(0, value, 0);
}

HostArea::HostArea(const Schema& schema, const Subschema& subschema)
    : schema_{schema}, subschema_{subschema}, codec_{native_codec()} {}

char* HostArea::address(const Field& field, const Subscripts& at) const {
  char* bytes = bytes_ + field.form.offset;
  for (std::size_t depth = 0; depth < at.size(); ++depth)
    bytes += static_cast<std::size_t>(at[depth] - 1) * field.strides[depth];
  return bytes;
}

void HostArea::initialize() {
  for (std::size_t record = 0; record < schema_.records.size(); ++record) {
    for (std::size_t item = 0; item < schema_.records[record].items.size(); ++item) {
      Subscripts at;
      if (!subschema_.field({record, item}).name.empty() && schema_.item({record, item}).format)
        initialize({record, item}, at);
    }
  }
}

void HostArea::initialize(const ItemId& id, Subscripts& at) {
  const Item& item = schema_.item(id);
  const Field& field = subschema_.field(id);
  if (at.size() == item.repeats.size()) {
    value::Column nothing{item.format->type.layout()};
    nothing.push_missing();
    if (value::is_all_zeros({address(field, at), field.form.size})) write(id, at, nothing);
    return;
  }
  const auto room =
      static_cast<Word>(subschema_.field({id.record, item.repeats[at.size()]}).occurs);
  for (at.push_back(1); at.back() <= room; ++at.back()) initialize(id, at);
  at.pop_back();
}

void HostArea::decode(const Field& field, const Format& format, const char* bytes,
                      value::Column& out) {
  const CobolItem& form = field.form;
  const value::Type& type = format.type;
  const auto word = holds_word(form, type) ? read_word(form, bytes) : std::nullopt;
  if (word && type.is_temporal()) return push_from_digits(out, *word, type);
  if (word && value::in_range(*word, type)) return out.push(*word);
  base::Bytes decoded;
  std::string_view text{bytes, form.size};
  if (form.usage == Usage::text) {
    text = text.substr(0, text.find_last_not_of(std::string_view{" \0", 2}) + 1);
    if (base::find_invalid_utf8(text) != std::string_view::npos)
      throw Error{Fault::bad_value, "{} is not UTF-8 text", base::quote(text)};
    if (text.empty() && (format.is_code || type.kind == value::Kind::bits))
      return out.push_missing();
  } else {
    codec_.decode(form, text, decoded);
    if (field.is_complex) {
      base::Bytes imaginary;
      codec_.decode(form, {bytes + form.size, form.size}, imaginary);
      decoded += fmt::format("{}{}i", imaginary[0] == '-' ? "" : "+", view(imaginary));
    }
    text = view(decoded);
    if (const auto digits =
            type.is_temporal() ? base::parse_whole_number<Word>(text) : std::nullopt)
      return push_from_digits(out, *digits, type);
  }
  value::push_parsed(out, text, type, value::Excess::drop);
}

void HostArea::encode(const Field& field, const value::Type& type, const value::Column& value,
                      char* bytes) {
  const CobolItem& form = field.form;
  if (form.usage == Usage::text)
    return type.kind == value::Kind::text
               ? write_text(value.string(0), form.size, bytes)
               : write_text(value::to_text(value, 0, type), form.size, bytes);
  value::Decimal number;
  if (value.is_missing(0)) {
    if (field.is_complex) codec_.encode(form, number, bytes + form.size);
  } else if (field.is_complex) {
    std::string_view parts = value.string(0);
    number = value::Decimal::decode(parts);
    codec_.encode(form, value::Decimal::decode(parts), bytes + form.size);
  } else if (holds_word(form, type)) {
    const Word word = type.is_temporal() ? to_digits(value.word(0), type) : value.word(0);
    if (write_word(form, word, bytes)) return;
    number = value::Decimal::from_scaled(word, type.scale);
  } else {
    number = value::number_at(value, 0, type);
  }
  codec_.encode(form, form.usage == Usage::real ? number : number.rounded(form.scale), bytes);
}

void HostArea::read(const ItemId& id, const Subscripts& at, value::Column& out) {
  const Field& field = subschema_.field(id);
  try {
    decode(field, *schema_.item(id).format, address(field, at), out);
  } catch (const Error& error) {
    throw Error{Fault::bad_value, "{}: {}", field.name, error.what()};
  }
}

void HostArea::write(const ItemId& id, const Subscripts& at, const value::Column& value) {
  const Field& field = subschema_.field(id);
  try {
    encode(field, schema_.item(id).format->type, value, address(field, at));
  } catch (const Error& error) {
    throw Error{Fault::bad_value, "{}: {}", field.name, error.what()};
  }
}

bool HostArea::shows(const ItemId& id, const Subscripts& at, const value::Column& value) {
  const Field& field = subschema_.field(id);
  std::string shown(field.form.size * (field.is_complex ? 2 : 1), '\0');
  try {
    encode(field, schema_.item(id).format->type, value, shown.data());
  } catch (const Error&) {
    return false;
  }
  return shown == std::string_view{address(field, at), shown.size()};
}

}  // namespace reliquary::prime
