#pragma once

#include <algorithm>
#include <vector>

#include "base/error.h"

namespace reliquary::base {

/// The errors of a compiler that goes on to find more.
class ErrorList {
 public:
  static constexpr std::size_t kMost = 100;

  void add(const Error& error) {
    if (++count_ <= kMost) all_.push_back(error);
  }
  bool empty() const { return count_ == 0; }
  std::size_t size() const { return count_; }
  bool is_full() const { return count_ >= kMost; }

  /// Throws them as one, in the order of their lines, if there are any. `outcome` is as in "nothing
  /// was created".
  void raise(std::string_view outcome) {
    if (all_.empty()) return;
    std::ranges::stable_sort(
        all_, {}, [](const Error& it) { return it.place() ? it.place().line->number : SIZE_MAX; });
    Error first = all_.front();
    for (std::size_t at = 1; at < all_.size(); ++at) first.add(all_[at]);
    throw first.advise(fmt::format("{}{}; {}", is_full() ? "stopped after " : "",
                                   count_of(count_, "error"), outcome));
  }

 private:
  std::vector<Error> all_;
  std::size_t count_ = 0;
};

}  // namespace reliquary::base
