#pragma once

#include <condition_variable>
#include <deque>
#include <functional>
#include <mutex>
#include <optional>
#include <thread>
#include <utility>

namespace reliquary::base {

/// Makes things on a thread of its own, a few ahead of their use.
template <class Item>
class ReadAhead {
 public:
  /// `make` gives nothing at the end. It is not running once this is destroyed. Unless
  /// `in_parallel`, or if no thread is to be had, it is simply called when an item is wanted.
  explicit ReadAhead(std::function<std::optional<Item>()> make, bool in_parallel = true)
      : make_{std::move(make)} {
    try {
      if (in_parallel) thread_ = std::thread{[this] { run(); }};
    } catch (const std::system_error&) {
      // `next` does the work.
    }
  }
  ReadAhead(const ReadAhead&) = delete;
  ReadAhead& operator=(const ReadAhead&) = delete;
  ~ReadAhead() {
    if (!thread_.joinable()) return;
    update([&] { is_over_ = true; });
    thread_.join();
  }

  /// What `make` throws is thrown here, in its turn.
  std::optional<Item> next() {
    if (!thread_.joinable()) return make_();
    std::unique_lock lock{mutex_};
    changed_.wait(lock, [&] { return !ready_.empty() || is_over_; });
    if (ready_.empty() && failure_) std::rethrow_exception(failure_);
    if (ready_.empty()) return std::nullopt;
    std::optional<Item> item{std::move(ready_.front())};
    ready_.pop_front();
    if (ready_.size() == kMostReady / 2) changed_.notify_all();
    return item;
  }

 private:
  static constexpr std::size_t kMostReady = 4;

  template <class Change>
  void update(Change change) {
    const std::lock_guard lock{mutex_};
    change();
    changed_.notify_all();
  }

  bool await_room() {
    std::unique_lock lock{mutex_};
    changed_.wait(lock, [&] { return ready_.size() < kMostReady || is_over_; });
    return !is_over_;
  }

  void run() {
    try {
      while (await_room()) {
        std::optional<Item> item = make_();
        update([&] { item ? ready_.push_back(std::move(*item)) : void(is_over_ = true); });
      }
    } catch (...) {
      update([&] {
        failure_ = std::current_exception();
        is_over_ = true;
      });
    }
  }

  std::function<std::optional<Item>()> make_;
  std::mutex mutex_;
  std::condition_variable changed_;
  std::deque<Item> ready_;
  std::exception_ptr failure_;
  bool is_over_ = false;
  std::thread thread_;
};

}  // namespace reliquary::base
