#pragma once

#include "prime/schema.h"

namespace reliquary::prime {

enum class Language : std::uint8_t { none, cobol, fortran };
std::string_view name_of(Language language);

/// An item in a program's work area.
struct Field {
  std::string name;  ///< Empty if the item is left out.
  base::Place place;
  std::size_t rank = 0;          ///< Those of one aggregate are in the order of this.
  std::optional<Format> format;  ///< What the subschema says, in place of the schema.
  std::optional<exchange::CobolItem::Usage> usage;
  std::size_t occurs = 0;  ///< If it repeats, how many occurrences there is room for.

  std::string host_name;
  /// How it is held, and where its first occurrence is. A complex number is two reals.
  exchange::CobolItem form;
  bool is_complex = false;
  Positions strides;  ///< For each subscript.
};

/// What a program sees of a schema. Its parts have the same positions as the schema's, and those
/// that it leaves out have no names.
struct Subschema {
  struct Entry {
    std::string name;
    std::vector<Field> fields;
    std::optional<std::size_t> overlaid;  ///< The record whose space it shares.
    std::size_t offset = 0;
    std::size_t size = 0;
  };

  std::string name;
  std::string schema;
  Language language = Language::none;
  std::vector<std::string> areas;
  std::vector<Entry> records;
  std::vector<std::string> sets;
  std::size_t size = 0;  ///< Of the work area.
  std::string stamp;     ///< The same for any two that programs could not tell apart.

  const Field& field(const ItemId& id) const { return records[id.record].fields[id.item]; }
};

/// All of a schema, for no host language.
Subschema whole_subschema(const Schema& schema);

/// The names in a subschema's first sentence.
struct Heading {
  Token name;
  Token schema;
};
Heading read_heading(Words& words);
/// Throws all the errors that it finds, as one.
Subschema compile_subschema(base::Source& source, const Schema& schema, Language language);

/// The items that a record's work area has just under `parent`, in order.
Positions fields_under(const Record& record, const Subschema::Entry& entry,
                       std::optional<std::size_t> parent);

}  // namespace reliquary::prime
