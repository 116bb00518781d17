#pragma once

#include <chrono>

#include "machine/settings.h"
#include "machine/wire/stream.h"

namespace reliquary::machine::wire {

/// What may come before the first command of a process.
struct Login {
  std::optional<std::string> name;
  std::optional<std::string> password;
  std::optional<std::chrono::milliseconds> wait;  ///< For the turn to write.
};

/// All that a host sends, up to and including an ENDOFCOMMAND.
struct Message {
  Login login;
  Command command;
  Settings options;
};

inline constexpr std::size_t kMostTokens = 1'000'000;

/// It also takes the data of a FILEWRITE. A file on the host is left as kHostPath.
Message read_message(TokenReader& in);
inline constexpr std::string_view kHostPath = "(the host's file)";

void write_login(TokenWriter& out, const Login& login);
/// `set` and `unset` have no tokens. With `places`, errors come back with positions in that.
void write_command(TokenWriter& out, const Command& command, const Settings& options,
                   std::vector<base::Place>* places = nullptr);

/// The second byte of ROOT in PERMIT and DENY, and the rights that it stands for.
inline const std::vector<std::pair<std::size_t, std::vector<table::Right>>>& protect_modes() {
  using enum table::Right;
  static const std::vector<std::pair<std::size_t, std::vector<table::Right>>> kModes{
      {01, {read}},           {02, {write}},
      {03, {read, write}},    {04, {read_tape}},
      {010, {write_tape}},    {014, {read_tape, write_tape}},
      {0340, {execute}},      {0306, {create}},
      {0310, {create_index}}, {0313, {create_database}}};
  return kModes;
}

// The bits of that byte in other commands.
inline constexpr unsigned kUnique = 1;
inline constexpr unsigned kClustered = 2;
/// Of index: the statement said neither `clustered` nor `nonclustered`.
inline constexpr unsigned kEitherKind = 4;
inline constexpr unsigned kWithoutLog = 1;  ///< In DUMPDB.

}  // namespace reliquary::machine::wire
