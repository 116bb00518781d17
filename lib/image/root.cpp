#include "image/root.h"

#include <fmt/format.h>

#include <algorithm>

namespace reliquary::image {
namespace {

value::Form::Kind kind_of(const Item& item) {
  using Kind = value::Form::Kind;
  if (item.is_text()) return Kind::text;
  if (item.type == 'K' || item.nibbles() % 2 != 0) return Kind::natural;
  if (item.type == 'E') return Kind::ieee;
  if (item.type == 'R') return Kind::hp_real;
  if (item.type == 'Z') return Kind::zoned;
  return item.type == 'P' ? Kind::packed : Kind::integer;
}

template <class Part>
std::optional<std::size_t> position_by(const std::vector<Part>& parts, std::size_t Part::*member,
                                       std::size_t wanted) {
  const auto found = std::ranges::find(parts, wanted, member);
  if (found == parts.end()) return std::nullopt;
  return static_cast<std::size_t>(found - parts.begin());
}

}  // namespace

std::size_t Item::nibbles() const {
  if (type == 'P') return length;
  return is_text() || type == 'Z' ? 2 * length : 4 * length;
}

std::string Item::column_name(std::size_t column) const {
  return columns() == 1 ? name : fmt::format("{}_{}", name, column + 1);
}

std::string Item::type_name() const {
  return fmt::format("{}{}{}", count > 1 ? fmt::format("{} ", count) : "", type, length);
}

std::optional<std::size_t> Set::field_of(std::size_t item) const {
  return position_by(fields, &Field::item, item);
}

std::optional<std::size_t> Set::path_of(std::size_t field) const {
  return position_by(paths, &Path::field, field);
}

bool Set::is_critical(std::size_t field) const {
  if (is_master()) return field == key;
  return std::ranges::any_of(
      paths, [&](const Path& it) { return it.field == field || it.sort_field == field; });
}

std::int64_t Set::media_length() const {
  return static_cast<std::int64_t>(entry_size() / 2 +
                                   (is_master() ? 5 + 6 * path_count : 4 * path_count));
}

std::int64_t Set::block_length(std::int64_t factor) const {
  return factor * media_length() + (factor + 15) / 16;  // With a bit for each entry.
}

const std::vector<Language>& languages() {
  static const std::vector<Language> all{
      {"NATIVE-3000", 0}, {"AMERICAN", 1}, {"C-FRENCH", 2},   {"DANISH", 3},
      {"DUTCH", 4},       {"ENGLISH", 5},  {"FINNISH", 6},    {"FRENCH", 7},
      {"GERMAN", 8},      {"ITALIAN", 9},  {"NORWEGIAN", 10}, {"PORTUGUESE", 11},
      {"SPANISH", 12},    {"SWEDISH", 13}, {"ICELANDIC", 14}, {"KATAKANA", 41}};
  return all;
}

std::vector<value::Form> Root::forms_of(const Field& field) const {
  const Item& item = item_of(field);
  const std::size_t size = field.size / item.columns();
  std::vector<value::Form> forms;
  for (std::size_t offset = field.offset; offset < field.offset + field.size; offset += size)
    forms.push_back({kind_of(item), offset, size, item.is_text() ? charset : ""});
  return forms;
}

std::int64_t Root::blocking_of(const Set& set) const {
  constexpr std::int64_t kMostInBlock = 255;
  if (set.blocking != 0) return set.blocking;
  std::int64_t factor = std::min(kMostInBlock, set.capacity);
  while (factor > 1 && set.block_length(factor) > block_max) --factor;
  return factor;
}

std::size_t Root::indexed_sets() const {
  return static_cast<std::size_t>(std::ranges::count(sets, true, &Set::is_indexed));
}

int Root::version() const {
  constexpr std::int64_t kHalfwordsOfJumbo = std::int64_t{1} << 31U;
  const auto is_huge = [](const Set& it) {
    return it.capacity * it.media_length() > kHalfwordsOfJumbo;
  };
  if (indexed_sets() > 0) return 4;
  return is_jumbo && std::ranges::any_of(sets, is_huge) ? 3 : 2;
}

}  // namespace reliquary::image
