#pragma once

#include "store/claims.h"
#include "store/postgres/home.h"

// Claims name processes, which only their own host can see. So in the store each is marked with its
// host, and holds an advisory lock that shows the others that it is alive.

namespace reliquary::store::postgres {

/// Makes stored claims such that `is_alive` is true to each process, wherever it is.
void bring_home(Claims& claims, Connection& connection);
/// The other way. It first sees that each live process of this host has its lock.
void send_abroad(Claims& claims, Home& home, Connection& connection);

}  // namespace reliquary::store::postgres
