#include "machine/wire/stream.h"

#include "base/utf8.h"

namespace reliquary::machine::wire {
namespace {

/// Options as they are, but for a tape's names, which `translate` is applied to.
template <class Translate>
std::string with_tape_names(std::string options, Translate translate) {
  const std::size_t at = options.find(kTapeOption);
  if (at == std::string::npos) return options;
  if (options.size() - at <= kTapeOptionBytes)
    throw bad_tokens("the tape option needs {} bytes", kTapeOptionBytes);
  const std::size_t names = at + 1 + kTapeOptionBytes - 2 * kTapeNameBytes;
  return options.replace(names, 2 * kTapeNameBytes,
                         translate(options.substr(names, 2 * kTapeNameBytes)));
}

std::size_t width_of_numbers(const Rule& rule) {
  std::size_t width = 0;
  for (const char field : rule.layout)
    width += field <= '9' ? static_cast<std::size_t>(field - '0') : 0;
  return width;
}

}  // namespace

bool TokenReader::fill(std::size_t count) {
  while (unread() < count) {
    const std::string_view more = more_();
    if (more.empty()) return false;
    buffer_.erase(0, std::exchange(at_, 0));
    buffer_ += more;
  }
  return true;
}

std::string_view TokenReader::bytes(std::size_t count) {
  if (count > kMostMessageBytes)
    throw base::Error{base::Fault::limit, "a message may have at most {} bytes", kMostMessageBytes};
  if (!fill(count)) throw bad_tokens("the data ends too soon");
  position_ += count;
  at_ += count;
  return std::string_view{buffer_}.substr(at_ - count, count);
}

std::string_view TokenReader::some(std::size_t most) {
  return bytes(fill(1) ? std::min(most, unread()) : most);
}

Token TokenReader::peek() {
  if (!fill(1)) throw bad_tokens("the data ends too soon");
  return static_cast<Token>(buffer_[at_]);
}

std::string TokenReader::text(std::size_t count) {
  std::string ours = host_.from_host(bytes(count));
  if (base::find_invalid_utf8(ours) != std::string::npos)
    throw base::Error{base::Fault::bad_value, "{} is not ASCII or UTF-8", base::quote(ours)};
  return ours;
}

Item TokenReader::next_bare() {
  const bool is_long = peek() == Token::longer;
  if (is_long) bytes(1);
  const std::size_t code = length();
  const Rule* rule = find_rule(static_cast<std::uint8_t>(code));
  if (rule == nullptr || (is_long && !rule->is_counted()))
    throw bad_tokens("{:04o} is not a token here", code);
  Item item{rule->token};
  // The manual's figure 5 leaves out the two bytes.
  if (item.token == Token::root && peek() == Token::endofcommand) return item;
  std::size_t rest = 0;
  if (rule->is_counted()) {
    rest = is_long ? static_cast<std::uint32_t>(integer(4)) : length();
    if (rest < width_of_numbers(*rule)) throw bad_tokens("{} is too short", rule->name);
    rest -= width_of_numbers(*rule);
  }
  for (std::size_t at = 0; const char field : rule->layout) {
    if (field <= '9') {
      item.numbers.at(at++) = integer(static_cast<std::size_t>(field - '0'));
    } else if (field == 't') {
      item.text = item.token == Token::pchar ? host_.from_host(bytes(rest)) : text(rest);
    } else {
      item.text = bytes(rest);
    }
  }
  if (item.token == Token::options)
    item.text =
        with_tape_names(item.text, [&](std::string_view names) { return host_.from_host(names); });
  return item;
}

Item TokenReader::next() {
  base::Place places[2];
  for (int count = 0;; ++count) {
    Item item = next_bare();
    if (item.token != Token::place) {
      item.place = places[1];
      item.outer_place = places[0] ? places[0] : places[1];
      return item;
    }
    if (count == 2) throw bad_tokens("a token may have at most two places");
    places[0] = places[1];
    places[1] = {std::make_shared<base::SourceLine>(
        base::SourceLine{{}, static_cast<std::uint32_t>(item.numbers[0])})};
  }
}

void TokenWriter::put(const Item& item) {
  const Rule& rule = rule_of(item.token);
  if (trace_) trace_(item.describe());
  const std::size_t length = width_of_numbers(rule) + item.text.size();
  const bool is_long = length > UINT8_MAX;
  if (is_long) bytes += static_cast<char>(Token::longer);
  bytes += static_cast<char>(item.token);
  if (rule.is_counted()) integer(static_cast<std::int64_t>(length), is_long ? 4 : 1);
  for (std::size_t at = 0; const char field : rule.layout) {
    if (field <= '9') {
      integer(item.numbers.at(at++), static_cast<std::size_t>(field - '0'));
    } else if (field == 't') {
      text(item.text);
    } else if (field == 'b') {
      bytes += item.text;
    } else {
      bytes += with_tape_names(item.text, [&](std::string_view names) {
        std::string theirs;
        host_.append_text(theirs, names);
        return theirs;
      });
    }
  }
}

void TokenWriter::put_number(std::int64_t number) {
  if (std::in_range<std::int8_t>(number)) return put(Token::int1, number);
  if (std::in_range<std::int16_t>(number)) return put(Token::int2, number);
  put(std::in_range<std::int32_t>(number) ? Token::int4 : Token::int8, number);
}

}  // namespace reliquary::machine::wire
