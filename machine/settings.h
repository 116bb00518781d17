#pragma once

#include <bitset>
#include <cstdint>

#include "machine/tree.h"
#include "value/number.h"

namespace reliquary::machine {

/// The command-options that are set, by their numbers.
class Settings {
 public:
  enum Option : std::uint8_t {
    kOverflow = 3,
    kDivideByZero = 4,
    kTiming = 5,
    kDuplicates = 6,
    kInexact = 7,
    kUnderflow = 8,
    kOverride = 14,
    kOwnOptions = 15,
    kPlan = 60,
  };

  Settings() = default;
  explicit Settings(std::uint64_t bits) : set_{bits} {}

  /// Throws at its place for an option that there is not, having changed nothing.
  void change(const Set& command);
  bool has(Option option) const { return set_[option]; }
  std::uint64_t bits() const { return set_.to_ullong(); }

  value::Tolerance tolerance() const {
    return {has(kOverflow), has(kOverflow) || has(kUnderflow), has(kDivideByZero), !has(kInexact)};
  }

 private:
  std::bitset<64> set_;
};

}  // namespace reliquary::machine
