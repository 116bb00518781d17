#pragma once

#include "base/error.h"

namespace reliquary::base {

/// One more level of a parser's recursion, for as long as it lives. Too many throw `limit`.
class Nesting {
 public:
  static constexpr std::size_t kMost = 200;

  Nesting(std::size_t& depth, const Place& place) : depth_{depth} {
    if (depth == kMost)
      throw Error{Fault::limit, "this is nested more than {} deep", kMost}.at(place);
    ++depth_;
  }
  Nesting(const Nesting&) = delete;
  Nesting& operator=(const Nesting&) = delete;
  ~Nesting() { --depth_; }

 private:
  std::size_t& depth_;
};

}  // namespace reliquary::base
