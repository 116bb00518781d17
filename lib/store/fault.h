#pragma once

// LMDB trusts its file, so a damaged page can crash the process. This is how a signal handler tells
// such a crash from a bug. Both functions are safe to call there.

namespace reliquary::store {

/// The directory of the database whose damage would explain `signal` in this thread, or null.
const char* database_at_fault(int signal) noexcept;

/// Whether the database last used was read without locks, and has been written to meanwhile.
/// If so, what looks like damage need not be.
bool reader_was_overtaken() noexcept;

}  // namespace reliquary::store
