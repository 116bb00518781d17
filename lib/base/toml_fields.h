#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "base/bytes.h"
#include "base/error.h"
#include "base/names.h"

namespace reliquary::base {

/// The keys of one table of a TOML document. Each accessor throws, with the place, if its key is
/// absent or holds another type.
class TomlFields {
 public:
  /// `name` is what errors call the document.
  TomlFields(std::string_view text, const std::string& name);

  bool has(std::string_view key) const { return fields_.contains(key); }
  std::uint64_t number(std::string_view key) const;
  bool boolean(std::string_view key) const;
  const std::string& text(std::string_view key) const;
  /// A string, or a number in decimal.
  std::string spelling(std::string_view key) const;
  /// An array of strings, or one alone.
  std::vector<std::string> texts(std::string_view key) const;
  /// An array of tables.
  const std::vector<TomlFields>& tables(std::string_view key) const;
  /// Where the table starts; where one of its keys is.
  const Place& place() const { return place_; }
  const Place& place(std::string_view key) const { return field(key).place; }

  /// A string of hexadecimal digits that fills `Array`.
  template <class Array>
  Array hex(std::string_view key) const {
    Array array{};
    const auto bytes = from_hex(text(key));
    if (!bytes || bytes->size() != array.size()) {
      throw wrong(key, fmt::format("{} hexadecimal digits", 2 * array.size()));
    }
    std::ranges::copy(*bytes, array.begin());
    return array;
  }

  /// Throws if there is any other key than these.
  void allow_only(const Names& keys) const;
  /// The error for a key whose value is not `wanted`.
  Error wrong(std::string_view key, std::string_view wanted) const;

 private:
  struct Real {
    std::string spelling;
  };
  struct Field {
    std::variant<std::monostate, std::int64_t, Real, bool, std::string, std::vector<std::string>,
                 std::vector<TomlFields>>
        value;
    Place place;
  };
  friend class TomlReader;
  TomlFields() = default;
  const Field& field(std::string_view key) const;

  std::string name_;
  Place place_;
  std::map<std::string, Field, std::less<>> fields_;
};

}  // namespace reliquary::base
