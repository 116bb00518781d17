#pragma once

#include <unistd.h>

#include <memory>

#include "base/error.h"

namespace reliquary::store {

/// What all the openings of one database in a process have in common.
template <class Opened>
struct Shared {
  std::weak_ptr<Opened> opened;
  pid_t process = ::getpid();

  /// Null once it is closed. Neither LMDB's locks nor libpq's connections serve a forked child, so
  /// that is refused.
  std::shared_ptr<Opened> lock(std::string_view database) const {
    auto found = opened.lock();
    if (!found || process == ::getpid()) return found;
    throw base::Error{base::Fault::refused, "{} was open when this process was forked", database}
        .advise("close it before the fork, or open it only after");
  }
};

}  // namespace reliquary::store
