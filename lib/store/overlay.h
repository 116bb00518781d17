#pragma once

#include "store/store.h"

namespace reliquary::store {

/// A writer whose changes are kept in memory, over a reader, and go nowhere. Once it has committed
/// it can still be read. Erasing a range leaves the reader's own keys there.
std::unique_ptr<Writer> overlay(std::unique_ptr<Reader> below);

}  // namespace reliquary::store
