#pragma once

#include <pthread.h>

#include <cstdlib>
#include <mutex>

namespace reliquary::base {

/// The use, by one thread at a time, of the one `State` that a C library keeps for its process.
/// That is made at its first use, and is told to `leave` at exit. It is never destroyed, since what
/// it would need may have been by then. A forked child, which shares its open files and locks, gets
/// `State::error_after_fork()`.
template <class State>
class Resident {
 public:
  Resident() {
    if (is_forked_) throw State::error_after_fork();
    lock_ = std::unique_lock{mutex_};
    if (state_ != nullptr) return;
    state_ = new State;
    ::on_exit(leave, nullptr);  // In a library, atexit does nothing: see outlast_exit.cpp.
    ::pthread_atfork(nullptr, nullptr, [] { is_forked_ = true; });
  }

  State& operator*() const { return *state_; }
  State* operator->() const { return state_; }

 private:
  static void leave(int /*status*/, void* /*unused*/) {
    const std::unique_lock lock{mutex_, std::try_to_lock};
    if (lock && !is_forked_) state_->leave();
  }

  static inline std::mutex mutex_;
  static inline State* state_ = nullptr;
  static inline bool is_forked_ = false;

  std::unique_lock<std::mutex> lock_;
};

}  // namespace reliquary::base
