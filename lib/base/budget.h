#pragma once

#include <memory>
#include <utility>

namespace reliquary::base {

/// Memory that several holders share, on one thread. Copies are the same budget.
class Budget {
 public:
  explicit Budget(std::size_t bytes = SIZE_MAX / 2) : bytes_{bytes} {}

  /// What one holder has of it.
  class Share;

 private:
  std::size_t bytes_;
  std::shared_ptr<std::size_t> used_ = std::make_shared<std::size_t>();
};

class Budget::Share {
 public:
  explicit Share(Budget budget) : budget_{std::move(budget)} {}
  Share(const Share&) = delete;
  Share& operator=(const Share&) = delete;
  ~Share() { hold(0); }

  /// Notes that the holder now has `bytes`, and says whether it may take more. It may have two
  /// thirds of what the others leave, so that there is some for those who come later; and always a
  /// little.
  bool hold(std::size_t bytes) {
    const std::size_t others = *budget_.used_ - std::exchange(held_, bytes);
    *budget_.used_ = others + bytes;
    return bytes < budget_.bytes_ / 32 || others + bytes + bytes / 2 < budget_.bytes_;
  }

  const Budget& budget() const { return budget_; }

 private:
  Budget budget_;
  std::size_t held_ = 0;
};

}  // namespace reliquary::base
