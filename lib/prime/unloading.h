#pragma once

#include "prime/data_base.h"
#include "prime/tape.h"

namespace reliquary::prime {

/// One of Prime's files that can go to tape.
struct Construct {
  enum class Kind : std::uint8_t { area, set, calc };
  Kind kind = Kind::area;
  std::size_t at = 0;  ///< For a CALC, its record.

  /// As in "AREA YARD", or "CALC OF RECORD DEPOT".
  std::string name(const Schema& schema) const;
};

/// Writes the whole database to the tape, and only then takes the construct out of use. An area's
/// records are deleted, and their number is returned.
std::uint64_t unload(const table::Database& database, const Schema& schema,
                     const Construct& construct, Tape& tape);
/// Undoes that. With no `tape`, it looks where the construct was unloaded to.
std::uint64_t load(const table::Database& database, const Schema& schema,
                   const Construct& construct, Tape* tape);

/// The number of a record type's occurrences that are in an area.
std::uint64_t count_within(const table::View& view, const Schema& schema, std::size_t record,
                           std::size_t area);

}  // namespace reliquary::prime
