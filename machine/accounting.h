#pragma once

#include <map>

#include "machine/dictionary.h"
#include "machine/usage.h"

// The relations `account`, `monitor` and `devmonitor`, which a server fills: sections 3.14
// and 3.16.

namespace reliquary::machine {

std::array<SystemRelation, 3> accounting_relations();

/// Sixtieths of a second of processor time, by hid and huid.
using Charges = std::map<std::pair<value::Word, value::Word>, value::Word>;
void charge(const table::Database& system, const Charges& charges);

/// What a server has done since the last tuple of `monitor`.
struct Interval {
  Usage length;                   ///< Only its kElapsed.
  Usage dbins;                    ///< The sum over all commands.
  std::int64_t unused_dbins = 0;  ///< At the worst moment.
  std::int64_t refused_dbins = 0;
  std::int64_t socket_packets = 0;
  std::int64_t serial_packets = 0;
};
void record(const table::Database& system, const Interval& interval);

}  // namespace reliquary::machine
