#include "cmd/idm/connecting.h"

#include "machine/remote.h"
#include "machine/session.h"

namespace reliquary::idm {
namespace {

using base::Error;
using base::Fault;

std::int64_t parse_host(const std::string& text) {
  const std::uint64_t id = cli::parse_count(text);
  if (id > INT16_MAX) throw Error{Fault::usage, "a host's id is at most {}", INT16_MAX};
  return static_cast<std::int64_t>(id);
}

}  // namespace

Connecting::Connecting(cli::Command& command)
    : server_{command.option("--connect", "WHERE",
                             "go through idmd, at a socket, HOST:PORT or a serial line")},
      user_{command.option("--user", "NAME", "log in there by this name, with --password-file")},
      host_{command.parsed("--hid", "N", "this host's id (2)", parse_host)} {
  command.require("--user", {"--connect"});
  command.require("--hid", {"--connect"});
}

std::unique_ptr<machine::Executor> Connecting::open(const std::optional<std::string>& database,
                                                    const table::Options& options,
                                                    const exchange::OpenResult& open_result) const {
  if (database && database->empty()) throw Error{Fault::usage, "the database's name is empty"};
  std::unique_ptr<machine::Executor> executor;
  if (server_) {
    executor = std::make_unique<machine::Remote>(
        *server_, host_.value_or(machine::Remote::kUsualHost),
        machine::wire::Login{user_, options.password, options.wait}, open_result, options.warn);
  } else {
    executor = std::make_unique<machine::Session>(options, open_result);
  }
  if (database) executor->execute({machine::Open{{*database}}});
  return executor;
}

}  // namespace reliquary::idm
