// What the channel does as time passes, which the tests of idmd cannot wait for.

#include "machine/channel/channel.h"

#include "support/support.h"

namespace reliquary::testing {
namespace {

using namespace std::chrono_literals;
using namespace machine::channel;

/// No results are ever ready.
struct Quiet final : Dbins {
  Refusal may_write(const Address& /*address*/) override { return kGranted; }
  void write(const Request& /*request*/, const Identity& /*host*/, std::string_view data) override {
    written += data;
  }
  Refusal may_read(const Address& /*address*/) override { return kNoResults; }
  std::pair<std::string, bool> peek(const Address& /*address*/, std::size_t /*most*/) override {
    return {};
  }
  void consume(const Address& /*address*/, std::size_t /*count*/) override {}
  void cancel(const Address& /*address*/) override {}
  void end(std::optional<std::int32_t> pid) override { is_ended = !pid; }

  std::string written;
  bool is_ended = false;
};

struct SerialHost {
  explicit SerialHost(char timeout) {
    std::string identify("\347\0\0\1\1\0\0\0\377\0\0\0\0\11\0\0", kRequestBytes);
    identify[kTimeout] = timeout;
    exchange(identify);
  }

  /// Returns the acknowledgement and the word after it.
  std::string exchange(const std::string& packet) {
    channel.output.clear();
    channel.receive(packet + '\0', now);
    return channel.output.substr(0, 3);
  }
  std::string ask(Operation operation, int dbin = 0) {
    std::string packet(kRequestBytes, '\0');
    packet[0] = '\347';
    packet[1] = static_cast<char>(operation);
    packet[2] = static_cast<char>(dbin / 256);
    packet[3] = static_cast<char>(dbin);
    packet[13] = 100;
    return exchange(packet);
  }
  void pass(std::chrono::seconds time) { channel.advance(now += time); }

  Quiet dbins;
  Channel::Clock::time_point now;
  Channel channel{dbins, true, now};
};

TEST_CASE("a host that is silent for its timeout is cancelled, and HELLO puts that off", "[idl]") {
  SerialHost host{2};
  host.pass(119s);
  host.ask(Operation::hello);
  host.pass(119s);
  CHECK_FALSE(host.dbins.is_ended);
  host.pass(2s);
  CHECK(host.dbins.is_ended);

  SerialHost patient{0};
  patient.pass(100h);
  CHECK_FALSE(patient.dbins.is_ended);
}

TEST_CASE("a BREAK, or silence, ends a data packet that is cut short", "[idl]") {
  SerialHost host{0};
  REQUIRE(host.ask(Operation::write_no_wait) == std::string{0, 0, 100});
  host.channel.receive("half", host.now);
  GENERATE(true, false) ? host.channel.resynchronize() : host.pass(31s);
  CHECK(host.ask(Operation::read_no_wait) == std::string{037, 0, kNoResults});
  CHECK(host.dbins.written.empty());
}

TEST_CASE("past the most calls that can be owed, a host is called with RAVAIL", "[idl]") {
  SerialHost host{0};
  for (int dbin = 1; dbin <= 256; ++dbin)
    REQUIRE(host.ask(Operation::read_call, dbin) == std::string{037, 0, kNoResults});
  CHECK(host.ask(Operation::read_call, 257) == std::string{037, 0, kNoReadCalls});
  host.ask(Operation::read_no_wait, 1);
  host.channel.output.clear();
  host.pass(0s);
  CHECK(host.channel.output.starts_with("\347\2"));
}

}  // namespace
}  // namespace reliquary::testing
