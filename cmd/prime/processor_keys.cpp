// The part of Processor that is keys and administrators.

#include <pwd.h>

#include <algorithm>

#include "cmd/prime/processor.h"

namespace reliquary::prime {

using base::Error;
using base::Fault;

/// Empty if ARE leaves this lock out.
std::string Processor::key_for(const std::string& lock) {
  const bool is_listed = is_of("KEYS") && !request_.tail.empty();
  const auto pair = std::ranges::find_if(request_.tail, [&](const std::string& it) {
    return base::find_name({lock}, it.substr(0, it.find('='))).has_value();
  });
  if (is_listed && pair == request_.tail.end()) return "";
  const std::string key =
      is_listed ? pair->substr(pair->find('=') + 1) : tail_or_ask("KEY OF LOCK " + lock);
  if (base::trim(key).empty() || key.size() > kLongestKey)
    throw Error{Fault::bad_value, "a key has from 1 to {} bytes", kLongestKey};
  return std::string{base::trim(key)};
}

void Processor::keys() {
  base::Names locks{schema().variable_locks.begin(), schema().variable_locks.end()};
  if (is_of("KEY")) locks = {locks[named(locks, "variable lock")]};
  for (const std::string& pair : is_of("KEYS") ? request_.tail : cli::Words{}) {
    if (pair.find('=') == std::string::npos)
      throw Error{Fault::syntax, "ARE is followed by words of the form LOCK=key"};
    position_of(locks, {.text = pair.substr(0, pair.find('='))}, subject().name, "variable lock");
  }
  const table::Access before = database().snapshot().view().catalog->access;
  std::map<std::string, std::string> given;
  for (const std::string_view name : locks) {
    const std::string lock{name};
    const bool is_set = before.keys.contains(lock);
    if (is("VERIFY")) dialogue_.say("KEY OF LOCK {} IS {}SET", lock, is_set ? "" : "NOT ");
    if (is("DELETE")) given[lock] = "";
    if (is("ALLOCATE") && is_set &&
        (is_of("KEY") || (!request_.tail.empty() && !key_for(lock).empty())))
      throw Error{Fault::exists, "the key of {} is set already; CHANGE resets it", lock};
    if (!is("CHANGE") && (!is("ALLOCATE") || is_set)) continue;
    if (std::string key = key_for(lock); !key.empty()) given[lock] = std::move(key);
  }
  if (given.empty()) return;
  change_state(database(), [&](State&, table::Transaction& transaction) {
    table::Access access = transaction.view().catalog->access;
    for (const auto& [lock, key] : given) access.set_key(lock, key);
    transaction.set_access(std::move(access));
  });
}

/// A privileged administrator needs no key, so only one who has them all can make another.
void Processor::administrators() {
  require_key(Act::display);
  require_key(Act::locks);
  const std::string& user = request_.name;
  if (!request_.tail.empty() && !base::equal_ignoring_case(tail_or_ask(""), "PRIVILEGED"))
    throw Error{Fault::syntax, "AS is followed by PRIVILEGED"};
  if (is("ADD") && user != base::user_name() && ::getpwnam(user.c_str()) == nullptr)
    throw Error{Fault::not_found, "this machine has no user {}", base::quote(user)};
  change_state(database(), [&](State& state, table::Transaction&) {
    if (is("ADD")) state.administrators[user] = !request_.tail.empty();
    if (is("DELETE") && state.administrators.erase(user) == 0)
      throw Error{Fault::not_found, "{} is not on the list of administrators", base::quote(user)};
  });
}

void Processor::verify_administrators() {
  dialogue_.say("ADMINISTRATOR {}, WHO HOLDS THE FILES",
                base::name_of_account(static_cast<uid_t>(database().owning_account())));
  for (const auto& [user, is_privileged] : subject().state.administrators)
    dialogue_.say("ADMINISTRATOR {}{}", user, is_privileged ? ", PRIVILEGED" : "");
}

}  // namespace reliquary::prime
