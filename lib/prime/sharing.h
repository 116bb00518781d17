#pragma once

#include <chrono>

#include "store/claims.h"

namespace reliquary::prime {

/// A run-unit, or a command of dbacp, as other processes see it. It ends with its process. Where
/// the directory cannot be written to, it heeds the others but is not seen by them.
class Presence {
 public:
  /// An administrator keeps run-units from starting. A run-unit waits for one to finish, and throws
  /// `busy` if the schema is locked.
  enum class As : std::uint8_t { run_unit, administrator };
  Presence(base::Path directory, As role, std::chrono::milliseconds wait);
  Presence(const Presence&) = delete;
  Presence& operator=(const Presence&) = delete;
  ~Presence();

  /// In place of its last claims. Those that are `unshared` stand only until concurrent update is
  /// allowed. Throws `busy`, having waited, if others' are against them.
  void claim(std::vector<store::Claim> claims, const std::vector<store::Claim>& unshared);

 private:
  /// Waits until `check` throws nothing, and is then entered among the claimants.
  void enter(const store::Claimant& own,
             const std::function<void(const store::Claims&)>& check) const;

  base::Path directory_;
  store::ClaimsFile file_;
  std::chrono::milliseconds wait_;
  store::Claimant own_;
};

/// Ends the `unshared` claims of the run-units that are running.
void share_run_units(const base::Path& directory);
std::vector<store::Holder> run_units(const base::Path& directory);

}  // namespace reliquary::prime
