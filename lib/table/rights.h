#pragma once

#include <string_view>

#include "table/view.h"

// What the user of a view may see and do. Each `require` throws `refused`.

namespace reliquary::table {

/// A table or a definition's heading, by the name that a user gives it: the user's own, or else the
/// administrator's; or with `owner`, that user's. Null if there is none.
const Table* find_object(const View& view, std::string_view name, std::string_view owner = {});
/// A table, as NAME or NAME:OWNER. Throws `not_found`.
const Table& find_table(const View& view, std::string_view name);
/// The name that the view's user knows an object by.
std::string name_for_user(const View& view, const Table& object);

/// `delegate` is the owner of the definition through which the object is reached, if it is: an
/// owner passes on all rights to what is theirs. With no rule, only an object's owner has rights to
/// it.
void require(const View& view, Right right, const Table& object, const ColumnList& columns,
             UserId delegate = kEveryone);
/// Throws unless the user has the keys to do this, and none of the table is unloaded. For reading,
/// `require` has done it.
void require_unlocked(const View& view, store::Operations operation, const Table& table,
                      const ColumnList& columns);
/// Throws `busy` if someone else's claim prevents any of `wanted`. No new claim is granted while
/// the result lives.
std::optional<base::File> require_unclaimed(const View& view, std::span<const store::Claim> wanted);

/// For the rights over the database, which the administrator always has.
void require(const View& view, Right right);
/// `action` is as in "destroy". The administrator passes too.
void require_owner(const View& view, const Table& object, std::string_view action);
void require_administrator(const View& view, std::string_view action);

}  // namespace reliquary::table
