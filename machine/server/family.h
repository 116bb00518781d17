#pragma once

#include <csignal>

#include "machine/logins.h"
#include "machine/server/frames.h"
#include "machine/usage.h"
#include "machine/wire/representation.h"

namespace reliquary::machine::server {

/// A dbin and those that `reopen` gives it share a process, and have consecutive numbers.
inline constexpr std::uint16_t kFamilySize = 8;
/// It comes before each `cancel`, to stop a command that is running.
inline constexpr int kCancelSignal = SIGUSR1;

struct Bill {
  std::int64_t host = 0;
  std::int64_t user = 0;
  Usage usage;
};

struct FamilySetup {
  std::uint16_t dbin = 0;
  wire::Representation representation;
  Claim claim;
  bool is_locked_out = false;
  /// How long it may keep writers waiting while it waits for its host.
  std::chrono::milliseconds idle{};
  /// A file that is locked while a password is checked, since each check takes 64 MB.
  int login_lock = -1;
  table::Options options;
};

/// The whole life of that process, from the first write on dbin 0.
void serve_family(FrameLine& server, const FamilySetup& setup);

}  // namespace reliquary::machine::server
