#include "cli/progress_line.h"

#include <fmt/format.h>

#include <cmath>
#include <cstdio>
#include <tuple>
#include <utility>

#include "base/utf8.h"

namespace reliquary::cli {
namespace {

constexpr std::string_view kEraseLine = "\r\x1B[K";
constexpr std::chrono::milliseconds kPause{200};
constexpr std::size_t kLongestTask = 48;  // So that the line does not wrap.

}  // namespace

void print_to_standard_error(std::string_view text) {
  std::ignore = std::fwrite(text.data(), 1, text.size(), stderr);
}

std::string progress_text(std::string_view task, double share,
                          std::chrono::duration<double> elapsed) {
  std::string text = fmt::format(
      "{}: {:.0f}%",
      base::first_characters(base::printable(task.substr(task.rfind('/') + 1)), kLongestTask),
      std::floor(share * 100));
  if (share <= 0 || share >= 1) return text;
  const double seconds = elapsed.count() * (1 - share) / share;
  if (seconds < 100) return text + fmt::format(", about {:.0f} s left", std::ceil(seconds));
  return text + fmt::format(", about {:.0f} min left", seconds / 60);
}

void ProgressLine::show(std::string_view task, std::uint64_t done, std::uint64_t total) {
  const Clock::time_point now = Clock::now();
  if (task != task_) {
    task_ = task;
    task_began_ = now;
  }
  if (now < next_showing_ || now < task_began_ + kPause || total == 0) return;
  next_showing_ = now + kPause;
  is_showing_ = true;
  print_to_standard_error(std::string{kEraseLine} +
                          progress_text(task,
                                        static_cast<double>(done) / static_cast<double>(total),
                                        now - task_began_));
}

void ProgressLine::erase() {
  if (std::exchange(is_showing_, false)) print_to_standard_error(kEraseLine);
}

}  // namespace reliquary::cli
