#pragma once

#include "base/bytes.h"
#include "machine/channel/lines.h"

// What the server's processes say to each other.

namespace reliquary::machine::server {

struct Frame {
  enum class Kind : std::uint8_t {
    // To a family of dbins.
    input,
    cancel,
    resume,  ///< The host has read a `refusal`.
    // From one.
    output,
    last,      ///< Output that ends some results.
    refusal,   ///< The same; and until `resume`, input is thrown away.
    farewell,  ///< The same; and the dbin is no more.
    cancelled,
    opened,
    denied,  ///< A login has failed.
    used,    ///< A `Bill`.
    // To and from the clerk.
    charge,  ///< A `Bill`, whose kCpu is in sixtieths of a second.
    settle,
    interval,
    reconfigure,
    configured,
  };

  Kind kind = Kind::input;
  std::uint16_t dbin = 0;
  std::string data;

  template <class T>
  static Frame of(Kind kind, const T& value) {
    Frame frame{kind, 0, std::string(sizeof value, '\0')};
    base::store(frame.data.data(), value);
    return frame;
  }
  template <class T>
  T as() const {
    return base::ByteReader{data}.fixed<T>();
  }
};

/// One end of a pair of sockets. Nothing here waits.
class FrameLine {
 public:
  static std::pair<FrameLine, FrameLine> make_pair();

  const channel::Line& line() const { return line_; }
  void put(const Frame& frame);
  std::size_t unsent() const { return out_.size(); }
  /// These two are false if the other end has gone.
  bool send();
  bool receive();
  std::optional<Frame> take();

 private:
  explicit FrameLine(int descriptor) : line_{descriptor} {}

  channel::Line line_;
  std::string out_;
  std::string in_;
  std::size_t taken_ = 0;
};

}  // namespace reliquary::machine::server
