#pragma once

#include "base/error.h"
#include "machine/channel/lines.h"
#include "machine/channel/packets.h"

namespace reliquary::machine::channel {

/// A host's end of the channel, for one process. A line that fails throws `io`.
class Host {
 public:
  /// See `connect_to`.
  Host(const std::string& where, std::int64_t id);

  /// False if the IDM has an error for us to read first.
  bool write(std::uint16_t dbin, std::string_view bytes);
  /// Waits for the next results, which last until the next call. It may throw `interrupted`.
  std::string_view read(std::uint16_t dbin);
  /// Whether those were the last of their command.
  bool is_at_end() const { return is_at_end_; }
  void cancel(std::uint16_t dbin);
  bool is_lost() const { return is_lost_; }

 private:
  struct Answer {
    bool is_yes = false;
    std::int64_t word = 0;
  };

  Answer exchange(const std::string& packet);
  Answer ask(Operation operation, std::uint16_t dbin, std::size_t count);
  void await_call();
  std::string take(std::size_t count);
  std::string take_packet(std::size_t count);
  void flush();
  base::Error lost();
  base::Error refused(std::int64_t code) const;

  std::string where_;
  Line line_;
  std::string in_;
  std::string out_;
  std::string results_;
  bool is_at_end_ = true;
  bool is_lost_ = false;
  bool is_called_for_ = false;  ///< Whether the IDM is to call when there are results.
};

}  // namespace reliquary::machine::channel
