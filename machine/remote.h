#pragma once

#include "machine/channel/host.h"
#include "machine/wire/commands.h"
#include "machine/wire/results.h"

namespace reliquary::machine {

/// Runs commands through idmd. Paths in them are of this host.
class Remote final : public Executor {
 public:
  /// The id that a host has unless it is given one. Host 1 is the server's own Unix socket.
  static constexpr std::int64_t kUsualHost = 2;

  Remote(const std::string& where, std::int64_t host_id, wire::Login login,
         exchange::OpenResult open_result, base::Warn warn);
  ~Remote() override;

  bool is_in_transaction() const override { return is_in_transaction_; }
  std::vector<std::string> names() override;

 private:
  Done perform(const Command& command) override;
  Done converse(const Command& command);
  void send(const Command& command, bool logs_in = false);
  wire::Reply reply();
  Done rest_of_reply(wire::Reply first);
  Done log_in(const Command& command);
  Done dump(const Command& command, const Dump& form);
  Done load(const Command& command, const std::string& path);
  Done copy_out(const Command& command, const std::string& path);
  Done copy_in(const Command& command, const std::string& path);
  void send_file(base::File& file, std::uint64_t size);

  channel::Host host_;
  wire::Login login_;
  exchange::OpenResult open_result_;
  base::Warn warn_;
  std::uint16_t dbin_ = 0;
  wire::TokenReader in_{{}, [this] { return host_.read(dbin_); }};
  std::vector<base::Place> places_;
  int transport_ = 0;
  std::uint64_t logs_ = 0;
  bool is_in_transaction_ = false;
};

}  // namespace reliquary::machine
