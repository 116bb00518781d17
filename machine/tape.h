#pragma once

#include <functional>

#include "base/file.h"
#include "machine/tree.h"

// Tapes in the layout of section 3.10.7, as SIMH images. Transport N is the file tapeN.tap.

namespace reliquary::machine {

struct Transports {
  static constexpr int kCount = 8;

  base::Path directory;
  /// The most records that a volume on a transport holds, or 0 for any number.
  std::function<std::int64_t(int)> capacity;
  /// Given the transport whose volume has ended, the one that has the next.
  std::function<int(int)> next_volume;
  /// Whether an image may be exchanged for another meanwhile, and so must be complete by then.
  bool is_attended = false;
};

/// Writes `head` and then all of `data` as one file. No volume changes until all are
/// ready, unless the transports are attended.
/// Returns the transport that it ended on.
int write_tape(const Transports& transports, const Tape& tape, std::string_view head,
               base::File data);
/// Copies a file, with the zeros that fill its last record.
void read_tape(const Transports& transports, const Tape& tape,
               const std::function<void(std::string_view)>& out);

}  // namespace reliquary::machine
