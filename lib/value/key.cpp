#include "value/key.h"

#include <bit>

#include "base/bytes.h"

namespace reliquary::value {
namespace {

constexpr char kStringKey = '\x01';
constexpr char kEscape = '\x01';
constexpr std::size_t kZeroKey = 0x80;

template <class Key>
void append_word(Key& key, Word word) {
  const auto size = static_cast<std::uint64_t>(word < 0 ? ~word : word);
  const auto width = static_cast<std::size_t>(std::bit_width(size) + 7) / 8;
  key.push_back(static_cast<char>(word < 0 ? kZeroKey - 1 - width : kZeroKey + width));
  for (std::size_t left = width; left-- > 0;) key.push_back(static_cast<char>(word >> (8 * left)));
}

void append_string(base::Bytes& key, std::string_view string) {
  char* out = key.extend(2 * string.size() + 2);
  *out++ = kStringKey;
  for (const char byte : string) {
    const bool escaped = byte == '\0' || byte == kEscape;
    if (escaped) *out++ = kEscape;
    *out++ = escaped ? static_cast<char>(byte + 1) : byte;
  }
  *out++ = '\0';
  key.end_at(out);
}

}  // namespace

void append_key(base::Bytes& key, const Column& column, std::size_t row, Filler filler) {
  if (column.is_missing(row)) return key.push_back(kMissingKey);
  if (column.holds_words()) return append_word(key, column.word(row));
  append_string(key, significant(column.string(row), filler));
}

std::string word_key(Word word) {
  std::string key;
  append_word(key, word);
  return key;
}

Word take_word_key(std::string_view& key) {
  base::ByteReader in{key};
  const std::size_t mark = static_cast<unsigned char>(in.bytes(1).front());
  const bool is_negative = mark < kZeroKey;
  std::uint64_t bits = is_negative ? UINT64_MAX : 0;
  for (const char byte : in.bytes(is_negative ? kZeroKey - 1 - mark : mark - kZeroKey))
    bits = bits << 8U | static_cast<unsigned char>(byte);
  key = in.rest();
  return static_cast<Word>(bits);
}

}  // namespace reliquary::value
