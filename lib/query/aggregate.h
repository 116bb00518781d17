#pragma once

#include <cstdint>
#include <memory>

#include "query/expression.h"

namespace reliquary::query {

/// A function of all the values in a group. Missing values are skipped; for a group with no others,
/// `count` and `any` are 0, `once` is an error, and the rest are missing.
struct Aggregate {
  enum class Function : std::uint8_t { count, any, sum, average, least, greatest, once };

  Function function;
  Expression operand;
  bool distinct = false;  ///< Whether equal values count only once.
  value::Tolerance tolerance;

  /// Throws `wrong_type` if the function does not apply to the operand.
  value::Type type() const;
};

/// Works out one aggregate for many groups at once.
class Accumulator {
 public:
  Accumulator() = default;
  Accumulator(const Accumulator&) = delete;
  Accumulator& operator=(const Accumulator&) = delete;
  virtual ~Accumulator() = default;

  /// Makes room for groups numbered below `groups`.
  virtual void grow(std::size_t groups) = 0;
  virtual std::size_t bytes() const = 0;
  /// Adds each of `values`, none missing, to the group in the same place of `groups`.
  virtual void add(const value::Column& values, value::Rows groups) = 0;
  /// Appends one group's result.
  virtual void finish(std::size_t group, value::Column& out) const = 0;
};

/// It takes no notice of `distinct`.
std::unique_ptr<Accumulator> make_accumulator(const Aggregate& aggregate);

}  // namespace reliquary::query
