#pragma once

#include "machine/context.h"
#include "machine/wire/stream.h"
#include "table/transaction.h"

// `copy in` and `copy out`, in the format of section 7.5.8. Each returns the number of tuples.

namespace reliquary::machine {

/// `flush` is to take what has been written to `out`.
std::uint64_t copy_out(const Copy& command, Context& context, wire::TokenWriter& out,
                       const std::function<void()>& flush);
/// It reads up to and including an ENDOFCOMMAND.
std::uint64_t copy_in(const Copy& command, const Context& context, wire::TokenReader& in,
                      table::Transaction& transaction);

}  // namespace reliquary::machine
