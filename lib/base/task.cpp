#include "base/task.h"

#include <sched.h>

#include <atomic>
#include <chrono>
#include <condition_variable>
#include <csignal>
#include <deque>
#include <mutex>
#include <thread>
#include <utility>

namespace reliquary::base {

struct Task::State {
  std::function<void()> work;
  std::exception_ptr failure;
  std::atomic<bool> is_taken = false;
  std::atomic<bool> is_done = false;
};

namespace {

constexpr std::size_t kMostCores = 8;
/// Waking a thread takes longer than many tasks do, so it looks for more work before it sleeps.
constexpr std::chrono::microseconds kSpin{200};

class Pool {
 public:
  /// It is never destroyed, so that a process need not wait for idle threads as it exits.
  static Pool& instance() {
    static Pool& pool = *new Pool;
    return pool;
  }

  void add(std::shared_ptr<Task::State> task) {
    const std::lock_guard lock{mutex_};
    while (!queue_.empty() && queue_.front()->is_taken) queue_.pop_front();
    queue_.push_back(std::move(task));
    has_work_ = true;
    changed_.notify_one();
  }

  /// Does other tasks until `task` is done.
  void finish(Task::State& task) {
    run(task);
    while (!task.is_done) run_next_or_await([&] { return task.is_done.load(); });
  }

 private:
  Pool() {
    // Signals are for the thread that is waiting on the user.
    sigset_t blocked;
    sigset_t before;
    ::sigfillset(&blocked);
    for (const int fault : {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT}) ::sigdelset(&blocked, fault);
    ::pthread_sigmask(SIG_BLOCK, &blocked, &before);
    try {
      for (std::size_t started = 1; started < core_count(); ++started)
        std::thread{[this] { serve(); }}.detach();
    } catch (const std::system_error&) {
      // Those who wait will do the work.
    }
    ::pthread_sigmask(SIG_SETMASK, &before, nullptr);
  }

  [[noreturn]] void serve() {
    for (;;) run_next_or_await([] { return false; });
  }

  void run(Task::State& task) {
    if (task.is_taken.exchange(true)) return;
    try {
      task.work();
    } catch (...) {
      task.failure = std::current_exception();
    }
    const std::lock_guard lock{mutex_};
    task.is_done = true;
    changed_.notify_all();
  }

  template <class IsOver>
  void run_next_or_await(IsOver is_over) {
    const auto is_ready = [&] { return has_work_ || is_over(); };
    for (const auto end = std::chrono::steady_clock::now() + kSpin;
         !is_ready() && std::chrono::steady_clock::now() < end;)
      ::sched_yield();
    std::unique_lock lock{mutex_};
    changed_.wait(lock, is_ready);
    if (is_over()) return;
    const std::shared_ptr<Task::State> task = std::move(queue_.front());
    queue_.pop_front();
    has_work_ = !queue_.empty();
    lock.unlock();
    run(*task);
  }

  std::mutex mutex_;
  std::condition_variable changed_;
  std::deque<std::shared_ptr<Task::State>> queue_;
  std::atomic<bool> has_work_ = false;
};

}  // namespace

Task::Task(std::function<void()> work) : state_{std::make_shared<State>()} {
  state_->work = std::move(work);
  Pool::instance().add(state_);
}

Task& Task::operator=(Task&& other) noexcept {
  std::swap(state_, other.state_);
  return *this;
}

Task::~Task() {
  if (state_ && state_->is_taken.exchange(true)) Pool::instance().finish(*state_);
}

void Task::wait() {
  const std::shared_ptr<State> state = std::move(state_);
  if (!state) return;
  Pool::instance().finish(*state);
  if (state->failure) std::rethrow_exception(std::exchange(state->failure, nullptr));
}

std::size_t core_count() {
  static const std::size_t count = [] {
    cpu_set_t allowed;
    const bool is_known = ::sched_getaffinity(0, sizeof allowed, &allowed) == 0;
    return is_known ? std::min(static_cast<std::size_t>(CPU_COUNT(&allowed)), kMostCores)
                    : kMostCores;
  }();
  return count;
}

}  // namespace reliquary::base
