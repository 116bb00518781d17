#pragma once

#include <chrono>
#include <cstdint>
#include <string>
#include <string_view>

namespace reliquary::cli {

/// One line of a terminal that says how far a task has got, and when it should end. It appears only
/// once the work has gone on for a moment.
class ProgressLine {
 public:
  void show(std::string_view task, std::uint64_t done, std::uint64_t total);
  /// Makes way for other output.
  void erase();

 private:
  using Clock = std::chrono::steady_clock;

  std::string task_;
  Clock::time_point task_began_;
  Clock::time_point next_showing_ = Clock::now() + std::chrono::milliseconds{500};
  bool is_showing_ = false;
};

/// As in "loading: 42%, about 3 min left".
std::string progress_text(std::string_view task, double share,
                          std::chrono::duration<double> elapsed);

void print_to_standard_error(std::string_view text);

}  // namespace reliquary::cli
