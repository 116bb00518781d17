#pragma once

#include <optional>

#include "base/error.h"

namespace reliquary::base {

/// The errors of a compiler that goes on to find more.
class ErrorList {
 public:
  static constexpr std::size_t kMost = 100;

  void add(const Error& error) {
    if (++count_ <= kMost) all_ ? all_->add(error) : all_.emplace(error);
  }
  bool empty() const { return count_ == 0; }
  std::size_t size() const { return count_; }
  bool is_full() const { return count_ >= kMost; }

  /// Throws them as one, if there are any. `outcome` is as in "nothing was created".
  void raise(std::string_view outcome) {
    if (all_)
      throw all_->advise(fmt::format("{}{}; {}", is_full() ? "stopped after " : "",
                                     count_of(count_, "error"), outcome));
  }

 private:
  std::optional<Error> all_;
  std::size_t count_ = 0;
};

}  // namespace reliquary::base
