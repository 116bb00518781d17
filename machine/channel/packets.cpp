#include "machine/channel/packets.h"

#include <bit>

namespace reliquary::machine::channel {

std::optional<Signal> corrected(char byte) {
  for (const Signal signal : {Signal::yes, Signal::no, Signal::header, Signal::again}) {
    if (std::popcount(static_cast<std::uint8_t>(byte ^ static_cast<char>(signal))) <= 2)
      return signal;
  }
  return std::nullopt;
}

std::uint16_t sum_of(std::string_view bytes) {
  unsigned sum = 0;
  for (const char byte : bytes) sum += static_cast<std::uint8_t>(byte);
  return static_cast<std::uint16_t>(sum);
}

std::string with_check(std::string packet, const wire::Representation& host) {
  host.append_integer(packet, sum_of(packet), kCheckBytes);
  return packet;
}

bool is_intact(std::string_view packet, const wire::Representation& host) {
  const std::size_t size = packet.size() - kCheckBytes;
  return sum_of(packet.substr(0, size)) ==
         static_cast<std::uint16_t>(host.integer(packet.substr(size)));
}

}  // namespace reliquary::machine::channel
