#pragma once

#include "prime/subschema.h"

// A user work area: the registers of <reliquary/prime.h>, and then each record's items.

namespace reliquary::prime {

/// Settles how a language holds an item. Throws if what the subschema says cannot hold it.
void choose_form(Field& field, const Item& item, Language language);
/// Gives every field its form, its host's name and its place, and the subschema its stamp.
void lay_out(Subschema& subschema, const Schema& schema);

/// For each of an item's subscripts, the occurrences that there is room for.
Positions room_for(const Item& item, const Subschema::Entry& entry);
/// The type that a field is declared with: `PIC X(8)`, or `REAL*8`.
std::string declaration_of(const Field& field, Language language);
/// A table of the work area, for people.
std::string list_work_area(const Subschema& subschema, const Schema& schema);

}  // namespace reliquary::prime
