#pragma once

#include "machine/dictionary.h"

// The relation `login`, and who it lets in: section 3.5.1.

namespace reliquary::machine {

SystemRelation login_relation();

/// Who a host says that one of its processes is.
struct Claim {
  std::int64_t host = 0;
  std::int64_t number = 0;
  bool is_trusted = false;  ///< Whether the kernel has vouched for those two.
  std::optional<std::string> name;
  std::optional<std::string> password;
};

/// Nothing if they may not come in. Where a password counts it takes a tenth of a second, whether
/// or not there is such a user.
std::optional<table::Caller> authenticate(const table::Catalog& system, const Claim& claim);
/// For a claim that has been authenticated. Throws `refused` unless it has a tuple of its own.
void change_password(const table::Database& system, const Claim& claim, std::string_view password);

}  // namespace reliquary::machine
