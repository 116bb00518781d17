#pragma once

#include <array>
#include <chrono>
#include <cstdint>

namespace reliquary::machine {

/// What a process has used. Times are in microseconds.
struct Usage {
  /// All but the last two are the command-options from 33 on.
  enum Figure : std::uint8_t {
    kElapsed,
    kCpu,
    kUserCpu,
    kSystemCpu,
    kInWait,
    kCpuWait,
    kTapeWait,
    kOutWait,
    kBlockWait,
    kHits,
    kReads,
    kWrites,
    kWaits,
    kMemory,
    kTapeRecords,
    kCommands,
    kFigures,
  };

  static Usage so_far();
  /// Adds to one of the figures that the kernel does not keep.
  static void count(Figure figure, std::int64_t more);

  /// What has been used since `earlier`; but kMemory stays the peak, in kilobytes.
  Usage since(const Usage& earlier) const;
  Usage& operator+=(const Usage& more);
  /// With times in sixtieths of a second.
  std::int64_t in_idm_units(Figure figure) const;

  std::array<std::int64_t, kFigures> figures{};
};

/// Counts the time that it lives as one kind of waiting.
class Waiting {
 public:
  explicit Waiting(Usage::Figure kind) : kind_{kind} {}
  Waiting(const Waiting&) = delete;
  Waiting& operator=(const Waiting&) = delete;
  ~Waiting() {
    Usage::count(kind_, (std::chrono::steady_clock::now() - start_) / std::chrono::microseconds{1});
  }

 private:
  Usage::Figure kind_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

}  // namespace reliquary::machine
