#pragma once

#include "store/store.h"

namespace reliquary::store {

/// A writer whose changes are kept in memory, over a reader, and go nowhere. Once it has committed
/// it can still be read. Erasing a range leaves the reader's own keys there.
std::unique_ptr<Writer> overlay(std::unique_ptr<Reader> below);

/// A store that starts as `below`, without any journal, and keeps its commits in memory. It is for
/// one reader or writer at a time, and holds up no one.
std::shared_ptr<Store> rehearsal(std::unique_ptr<Reader> below);

}  // namespace reliquary::store
