#pragma once

#include <bitset>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "value/form.h"

// What a schema says. Items, sets and fields are known by their positions, from 0; programs count
// them from 1.

namespace reliquary::image {

inline constexpr int kClasses = 64;
inline constexpr int kCreator = 64;
inline constexpr std::size_t kLongestName = 16;
inline constexpr std::size_t kLongestPassword = 8;
inline constexpr std::size_t kMostFields = 255;
inline constexpr std::int64_t kUnlimited = INT32_MAX;  ///< The highest record number.

struct ClassLists {
  std::bitset<kClasses> readers;
  std::bitset<kClasses> writers;
};

struct Item {
  std::string name;
  std::size_t count = 1;  ///< Of its sub-items.
  char type = 'X';
  std::size_t length = 1;  ///< Of a sub-item, in its type's units.
  std::optional<ClassLists> classes;

  std::size_t nibbles() const;
  std::size_t size() const { return count * nibbles() / 2; }
  /// Its sub-items; or the whole, as one, where they do not fill whole bytes.
  std::size_t columns() const { return nibbles() % 2 == 0 ? count : 1; }
  std::string column_name(std::size_t column) const;
  bool is_text() const { return type == 'X' || type == 'U'; }
  /// Whether the order of its bytes depends on the machine.
  bool is_binary() const { return nibbles() == 4 * length; }
  /// As in `12 I2`.
  std::string type_name() const;
};

/// An item, as part of one set's entries.
struct Field {
  std::size_t item = 0;
  std::size_t offset = 0;
  std::size_t size = 0;
  std::size_t column = 0;  ///< The first of the table's that it has.

  std::string_view in(std::string_view entry) const { return entry.substr(offset, size); }
};

struct Path {
  std::size_t field = 0;
  std::size_t master = 0;
  std::optional<std::size_t> sort_field;
};

struct Set {
  enum class Kind : char { manual = 'M', automatic = 'A', detail = 'D' };

  std::string name;
  Kind kind = Kind::manual;
  bool is_indexed = false;
  std::optional<ClassLists> classes;
  std::string device;
  std::vector<Field> fields;
  std::size_t key = 0;  ///< A master's field.
  std::size_t path_count = 0;
  std::vector<Path> paths;  ///< A detail's.
  std::size_t primary = 0;
  std::int64_t capacity = 0;
  // These have no effect. Each is 0 where the schema leaves it out.
  std::int64_t blocking = 0;
  std::int64_t initial = 0;
  std::int64_t increment = 0;
  bool is_increment_percent = false;

  bool is_master() const { return kind != Kind::detail; }
  std::size_t entry_size() const { return fields.back().offset + fields.back().size; }
  std::optional<std::size_t> field_of(std::size_t item) const;
  std::optional<std::size_t> path_of(std::size_t field) const;
  /// Whether it is a key, a search item or a sort item.
  bool is_critical(std::size_t field) const;
  /// In halfwords: an entry with the pointers that MPE kept beside it.
  std::int64_t media_length() const;
  std::int64_t block_length(std::int64_t factor) const;
};

struct Language {
  std::string_view name;
  int number;
};
const std::vector<Language>& languages();

struct Root {
  static constexpr std::int64_t kUsualBlockMax = 512;

  std::string name;
  std::size_t language = 0;  ///< Among `languages`.
  std::string charset;
  std::int64_t block_max = kUsualBlockMax;
  bool is_jumbo = false;
  bool allows_odd_packed = false;
  std::vector<Item> items;
  std::vector<Set> sets;

  const Item& item_of(const Field& field) const { return items[field.item]; }
  /// One for each of the field's columns.
  std::vector<value::Form> forms_of(const Field& field) const;
  std::int64_t blocking_of(const Set& set) const;
  std::size_t indexed_sets() const;
  /// The digit of C2, C3 or C4.
  int version() const;
};

/// The position of the item or set that has just this name.
template <class Named>
std::optional<std::size_t> position_of(const std::vector<Named>& all, std::string_view name) {
  for (std::size_t at = 0; at < all.size(); ++at) {
    if (all[at].name == name) return at;
  }
  return std::nullopt;
}

}  // namespace reliquary::image
