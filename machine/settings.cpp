#include "machine/settings.h"

#include <algorithm>
#include <array>

#include "base/error.h"
#include "base/names.h"

namespace reliquary::machine {
namespace {

struct Known {
  std::string_view name;
  std::size_t number;
};

constexpr std::array kKnown{Known{"format", 1},
                            Known{"names", 2},
                            Known{"overflow", Settings::kOverflow},
                            Known{"divzero", Settings::kDivideByZero},
                            Known{"timing", Settings::kTiming},
                            Known{"duplicate", Settings::kDuplicates},
                            Known{"inexact", Settings::kInexact},
                            Known{"underflow", Settings::kUnderflow},
                            Known{"badbcd", 9},
                            Known{"override", Settings::kOverride},
                            Known{"use", Settings::kOwnOptions},
                            Known{"plan", Settings::kPlan}};

}  // namespace

void Settings::change(const Set& command) {
  std::bitset<64> changed = set_;
  for (const Name& option : command.options) {
    const auto* known = std::ranges::find_if(kKnown, [&](const Known& it) {
      return base::equal_ignoring_case(it.name, option.text) ||
             std::to_string(it.number) == option.text;
    });
    if (known == kKnown.end()) {
      throw base::Error{base::Fault::not_found, "there is no option {}{}", base::quote(option.text),
                        base::suggest(base::names_of(kKnown), option.text)}
          .at(option.place);
    }
    changed[known->number] = command.on;
  }
  set_ = changed;
}

}  // namespace reliquary::machine
