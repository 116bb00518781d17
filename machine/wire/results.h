#pragma once

#include "machine/executor.h"
#include "machine/wire/tuples.h"

namespace reliquary::machine::wire {

// The bits of DONE's status word.
inline constexpr std::uint16_t kContinue = 01;
inline constexpr std::uint16_t kError = 02;
/// The transaction has been undone, and the dbin is no more.
inline constexpr std::uint16_t kAborted = 010;
inline constexpr std::uint16_t kCount = 020;
inline constexpr std::uint16_t kDuplicates = 0200;
inline constexpr std::uint16_t kTimer = 0400;
inline constexpr std::uint16_t kInTransaction = 01000;
inline constexpr std::uint16_t kVolume = 0100000;

/// Writes what one command after another returns.
class ResultWriter {
 public:
  /// `flush` is to take what has been written to `out`.
  ResultWriter(TokenWriter& out, std::function<void()> flush)
      : out_{out}, flush_{std::move(flush)} {}

  void start(const Settings& options);
  std::unique_ptr<exchange::RowWriter> open(const exchange::Shape& shape);
  /// It is held until the tuples have all gone.
  void warn(std::string_view text) { warnings_.emplace_back(text); }
  void finish(const Done& done, std::uint16_t status);
  void fail(const base::Error& error, std::uint16_t status);

 private:
  class Counter;
  void put_warnings();

  TokenWriter& out_;
  std::function<void()> flush_;
  Settings options_;
  std::optional<std::int64_t> tuples_;  ///< Of this command's latest result.
  std::vector<std::string> warnings_;
  std::chrono::steady_clock::time_point start_;
};

/// What a host learns from the tokens up to and including a DONE.
struct Reply {
  std::uint16_t status = 0;
  Done done;
  std::vector<std::string> warnings;
  std::optional<base::Error> error;
};

/// For a host that has set options 1, 2 and 61. `places` is what `write_command` filled.
Reply read_reply(TokenReader& in, const exchange::OpenResult& open,
                 const std::vector<base::Place>& places);

/// The number that follows ERROR, which is also what the C library returns.
int error_number(base::Fault fault);

}  // namespace reliquary::machine::wire
