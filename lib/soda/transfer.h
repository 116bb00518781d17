#pragma once

#include "soda/variables.h"

// Moving values between variables and fields. Spill, and an index that is out of range, throw
// `bad_value`.

namespace reliquary::soda {

/// A row among some columns, of which those that its member needs are filled in.
struct Record {
  const Member& member;
  const value::Columns& columns;
  std::size_t row = 0;
  Word id = 0;
};

/// Whether it passes a restriction.
bool holds(const Condition& condition, const Record& record, const Variables& variables);
inline bool is_in_set(const Record& record, const Variables& variables) {
  const Condition& it = record.member.restriction;
  return (it.form == Condition::Form::all && it.parts.empty()) || holds(it, record, variables);
}
void transfer_to_variables(const Record& record, Variables& variables);
/// `row` has one value in each column.
void transfer_to_fields(const Associations& associations, const Variables& variables,
                        value::Columns& row);

/// Zeros and empty texts, with no repetitions of any rpg.
value::Columns empty_row(const RecordType& record, const table::Table& table);

}  // namespace reliquary::soda
