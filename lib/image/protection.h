#pragma once

#include <cstdint>
#include <vector>

#include "image/root.h"
#include "table/catalog.h"

// User classes, and the same as the table layer's users and rules.

namespace reliquary::image {

enum class Power : std::uint8_t { none, read, write };

/// What one class may do with one set.
struct Rights {
  bool adds = false;  ///< Whether it may add and delete entries.
  std::vector<Power> fields;

  bool operator==(const Rights&) const = default;
  bool is_any() const;
};

/// What the class lists grant. A set's write list counts as a read list unless it `may_modify`.
Rights rights_of(const Root& root, const Set& set, int user_class, bool may_modify);

table::UserId user_of(int user_class);
int class_of(table::UserId user);

/// An empty password is none.
void set_password(table::Access& access, int user_class, std::string_view password);
std::vector<int> classes_with_passwords(const table::Access& access);

/// Adds the rules that make every command keep to a set's class lists.
void protect(table::Access& access, const Root& root, const Set& set, table::ObjectId table);

}  // namespace reliquary::image
