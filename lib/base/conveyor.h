#pragma once

#include <deque>
#include <vector>

#include "base/task.h"

namespace reliquary::base {

/// Items that are set up one after another, worked on by all cores, and given out in order. They
/// are used again, so that they keep their memory.
template <class Item>
class Conveyor {
 public:
  /// `prepare` runs in `next`, and returns false when there is no more. `work` runs on any thread,
  /// and ahead of need only if `in_parallel`. What they use must outlive this.
  Conveyor(std::function<bool(Item&)> prepare, std::function<void(Item&)> work,
           bool in_parallel = true)
      : prepare_{std::move(prepare)}, work_{std::move(work)}, in_parallel_{in_parallel} {}

  /// It lasts until the next call. Null at the end.
  Item* next() {
    // A job of an item or two is not worth a thread.
    if (!in_parallel_ || ++given_ <= 2) {
      if (!prepare(*current_)) return nullptr;
      work_(*current_);
      return current_.get();
    }
    while (!has_ended_ && running_.size() < 2 * core_count()) {
      std::unique_ptr<Item> item = current_ ? std::move(current_) : std::make_unique<Item>();
      if (!prepare(*item)) break;
      Running& added = running_.emplace_back(Running{std::move(item)});
      added.task = Task{[this, it = added.item.get()] { work_(*it); }};
    }
    if (running_.empty()) return nullptr;
    running_.front().task.wait();
    current_ = std::move(running_.front().item);
    running_.pop_front();
    return current_.get();
  }

 private:
  struct Running {
    std::unique_ptr<Item> item;
    Task task;
  };

  bool prepare(Item& item) {
    has_ended_ = has_ended_ || !prepare_(item);
    return !has_ended_;
  }

  std::function<bool(Item&)> prepare_;
  std::function<void(Item&)> work_;
  bool in_parallel_;
  bool has_ended_ = false;
  std::size_t given_ = 0;
  std::unique_ptr<Item> current_ = std::make_unique<Item>();
  std::deque<Running> running_;
};

}  // namespace reliquary::base
