#pragma once

#include <atomic>

#include "base/error.h"

namespace reliquary::base {

/// Set by a signal handler, to ask long work to stop at its next convenient point.
inline std::atomic<bool> interrupt_requested = false;

/// Throws `interrupted`, once, if that has been asked for.
inline void check_interrupt() {
  if (interrupt_requested.load(std::memory_order_relaxed) && interrupt_requested.exchange(false)) {
    throw Error{Fault::interrupted, "cancelled"};
  }
}

}  // namespace reliquary::base
