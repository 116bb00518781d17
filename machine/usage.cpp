#include "machine/usage.h"

#include <sys/resource.h>

#include <fstream>

namespace reliquary::machine {
namespace {

constexpr std::int64_t kMicroseconds = 1'000'000;
/// The kernel counts in sectors, and the IDM in blocks of 2 KB.
constexpr std::int64_t kSectorsInBlock = 4;

thread_local Usage counted;

std::int64_t microseconds(const timeval& time) {
  return time.tv_sec * kMicroseconds + time.tv_usec;
}

std::int64_t time_in_run_queue() {
  std::int64_t running = 0;
  std::int64_t nanoseconds = 0;
  std::ifstream{"/proc/self/schedstat"} >> running >> nanoseconds;
  return nanoseconds / 1000;
}

}  // namespace

Usage Usage::so_far() {
  rusage used{};
  ::getrusage(RUSAGE_SELF, &used);
  Usage now = counted;
  now.figures[kElapsed] =
      std::chrono::steady_clock::now().time_since_epoch() / std::chrono::microseconds{1};
  now.figures[kUserCpu] = microseconds(used.ru_utime);
  now.figures[kSystemCpu] = microseconds(used.ru_stime);
  now.figures[kCpu] = now.figures[kUserCpu] + now.figures[kSystemCpu];
  now.figures[kCpuWait] = time_in_run_queue();
  now.figures[kHits] = used.ru_minflt;
  now.figures[kReads] = used.ru_inblock / kSectorsInBlock;
  now.figures[kWrites] = used.ru_oublock / kSectorsInBlock;
  now.figures[kWaits] = used.ru_nvcsw;
  now.figures[kMemory] = used.ru_maxrss;
  return now;
}

void Usage::count(Figure figure, std::int64_t more) { counted.figures[figure] += more; }

Usage Usage::since(const Usage& earlier) const {
  Usage used = *this;
  for (std::size_t at = 0; at < kFigures; ++at)
    used.figures[at] -= at == kMemory ? 0 : earlier.figures[at];
  return used;
}

Usage& Usage::operator+=(const Usage& more) {
  for (std::size_t at = 0; at < kFigures; ++at)
    figures[at] =
        at == kMemory ? std::max(figures[at], more.figures[at]) : figures[at] + more.figures[at];
  return *this;
}

std::int64_t Usage::in_idm_units(Figure figure) const {
  return figure < kHits ? (figures[figure] * 60 + kMicroseconds / 2) / kMicroseconds
                        : figures[figure];
}

}  // namespace reliquary::machine
