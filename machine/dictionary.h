#pragma once

#include <span>

#include "machine/context.h"
#include "table/transaction.h"

namespace reliquary::machine {

/// A relation of the data dictionary. It is not stored: its tuples are made from the catalog when
/// they are read, and a change to them is made to the catalog.
struct SystemRelation {
  /// Who may use it, until the DBA permits or denies otherwise.
  enum class Openness : std::uint8_t { closed, readable, writable };

  table::Table heading;
  Openness openness = Openness::readable;
  /// Tuples have the ids 1, 2, 3, ... in an order that depends only on the catalog.
  table::Block (*read)(const Context& context) = nullptr;
  /// Null if it cannot be changed. In `after`, new tuples have ids above all in `before`.
  void (*write)(const Context& context, table::Transaction& transaction, const table::Block& before,
                const table::Block& after) = nullptr;
};

/// Those of a database: more in `system` than in the others.
std::vector<const SystemRelation*> system_relations(const table::Database& database);
/// The headings of those, and of all that is in the catalog.
std::vector<const table::Table*> all_objects(const Context& context);
inline constexpr std::string_view kSystemDirectory = "system.db";
bool is_system_database(const table::Database& database);

/// The access rules, with the directory's owner listed as the DBA if they have never been set.
table::Access effective_access(const Context& context);
/// The key of the note that holds a description.
std::string description_key(table::ObjectId object, std::size_t attribute, std::string_view key);
/// The keys of all of an object's descriptions, or with `attribute`, of that one's.
std::vector<std::string> description_keys(const table::Catalog& catalog, table::ObjectId object,
                                          std::optional<std::size_t> attribute = {});

// For the files that define system relations.

/// A name that starts with `#` is that of a whole number; the others are of text.
table::Table system_heading(std::uint64_t number, std::string name,
                            std::initializer_list<std::string_view> attributes);
std::span<const SystemRelation> relations_of_system_database();

template <class... Values>
void add_tuple(table::Block& tuples, const Values&... values) {
  if (tuples.empty())
    tuples.columns = {value::Column{std::is_integral_v<Values> ? value::Layout::words
                                                               : value::Layout::strings}...};
  tuples.ids.push(static_cast<value::Word>(tuples.size() + 1));
  auto column = tuples.columns.begin();
  const auto add = [&]<class Value>(const Value& value) {
    if constexpr (std::is_integral_v<Value>) {
      (column++)->push(static_cast<value::Word>(value));
    } else {
      (column++)->push(std::string_view{value});
    }
  };
  (add(values), ...);
}

}  // namespace reliquary::machine
