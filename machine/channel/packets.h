#pragma once

#include <optional>

#include "machine/wire/representation.h"

// What a host and the IDM both know of the channel: section 6.3.

namespace reliquary::machine::channel {

enum class Operation : std::uint8_t {
  identify,
  write_no_wait,
  write_wait,
  write_call,
  read_no_wait,
  read_wait,
  read_call,
  cancel,
  cancel_process,
  cancel_host,
  hello,
  write_and_read_call,
};

/// What the IDM calls a host back to say.
enum class Call : std::uint8_t {
  write_available = 1,
  read_available = 2,
  write_continue = 3,
  results = 6
};

enum class Signal : std::uint8_t { yes = 0000, no = 0037, header = 0347, again = 0370 };
/// The one that differs from `byte` in at most two bits, if any does.
std::optional<Signal> corrected(char byte);

/// Why a request is answered NO.
enum Refusal : std::int16_t {
  kGranted = 0,
  kNoResults = 1,
  kNoSpace = 2,
  kNoReadCalls = 3,
  kNoWritesOnDbin = 4,
  kIllegalHeader = -1,
  kIllegalCommand = -2,
  kIllegalCount = -3,
  kIllegalDbin = -4,
  kIllegalIdentify = -5,
  kMustReadOutput = -7,
  kCancelled = -8,
  kNotIdentified = -11,
  kMustReadCancel = -12,
  kMustReadError = -13,
};

inline constexpr std::size_t kRequestBytes = 16;
inline constexpr std::size_t kCallBytes = 10;
inline constexpr std::size_t kCheckBytes = 2;
inline constexpr std::size_t kMostData = 2048;
inline constexpr std::size_t kMostSerialData = 256;
/// In a count: the end of the results. In the answer to IDENTIFY: the IDM has just come on-line.
inline constexpr std::uint16_t kTopBit = 0100000;

/// Where the fields of IDENTIFY are.
enum IdentifyField : std::uint8_t {
  kInt2Order = 3,
  kInt4Order = 4,
  kCharRep = 7,
  kErrorDet = 8,
  kTimeout = 10,
  kHostId = 12
};

/// One process's conversation on one dbin.
struct Address {
  std::int32_t pid = 0;
  std::uint16_t dbin = 0;

  auto operator<=>(const Address&) const = default;
};

struct Request {
  Operation operation = Operation::hello;
  Address address;
  std::int64_t user = 0;
  std::int64_t count = 0;
};

std::string with_check(std::string packet, const wire::Representation& host);
bool is_intact(std::string_view packet, const wire::Representation& host);
std::uint16_t sum_of(std::string_view bytes);

}  // namespace reliquary::machine::channel
