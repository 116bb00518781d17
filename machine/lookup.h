#pragma once

#include <optional>

#include "machine/dictionary.h"

namespace reliquary::machine {

/// Anything that has a name in a database. It points into the catalog.
struct Object {
  const table::Table* heading = nullptr;
  const table::Definition* definition = nullptr;  ///< For a view or a stored command.
  const SystemRelation* system = nullptr;
  std::string log;  ///< For a log that has been loaded, its path.

  bool is_stored() const { return definition == nullptr && system == nullptr; }
  bool is_command() const { return definition != nullptr && heading->columns.empty(); }
  bool operator==(const Object&) const = default;
};

/// The user's own object, or else the DBA's, or else one of the dictionary, whose owner is
/// `system`.
std::optional<Object> look_up(const Context& context, const ObjectName& name);
/// NAME or NAME:OWNER.
std::optional<Object> look_up_text(const Context& context, std::string_view name);

// These throw `not_found` at the name's place, with the nearest name that there is.

Object find_object(const Context& context, const ObjectName& name);
/// Anything that has tuples.
Object find_relation(const Context& context, const ObjectName& name);
/// Only a relation that is stored. `action` is for the error: "be truncated".
const table::Table& find_stored(const Context& context, const ObjectName& name,
                                std::string_view action);
std::size_t find_attribute(const table::Table& relation, const Name& name);

/// Throws `refused` unless the user may use these attributes so: see table::require.
void require(const Context& context, table::Right right, const Object& object,
             const table::ColumnList& columns, table::UserId delegate);

/// Whether `name` is `tid`, after any number of underscores, and is not one of the relation's own.
bool names_tuple_id(const table::Table& relation, std::string_view name);

/// The note on an index that IDL made: "clustered" or "nonclustered".
inline constexpr std::string_view kIndexNote = "idm.index";
/// The note that keeps a nonclustered one's number, by which stored commands name it.
inline constexpr std::string_view kIndexNumberNote = "idm.number";
bool is_clustered(const table::Index& index);
/// 0 for the clustered index, and 1, 2, 3, ... for the others.
std::int64_t index_number(const table::Table& relation, table::ObjectId index);
std::int64_t next_index_number(const table::Table& relation);

/// The notes that mark a file; and a program, or with the program's id, one of its commands.
inline constexpr std::string_view kFileNote = "idm.file";
inline constexpr std::string_view kProgramNote = "idm.program";

/// U for a user's relation, F for a file, V for a view, C for a stored command, P for a program,
/// and S for a system relation.
char kind_letter(const table::Catalog& catalog, const table::Table& object);

}  // namespace reliquary::machine
