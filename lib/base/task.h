#pragma once

#include <functional>
#include <memory>

namespace reliquary::base {

/// Work that another core may do. If none has begun it by the time that it is waited for, the
/// waiter does it; so it is never much slower than a call, and needs no thread to exist.
class Task {
 public:
  Task() = default;
  explicit Task(std::function<void()> work);
  Task(Task&&) = default;
  Task& operator=(Task&& other) noexcept;
  /// The work is dropped if it has not begun, and is otherwise waited for.
  ~Task();

  /// Throws what the work threw.
  void wait();

  struct State;

 private:
  std::shared_ptr<State> state_;
};

/// The threads that can be doing tasks, the caller's included.
std::size_t core_count();

}  // namespace reliquary::base
