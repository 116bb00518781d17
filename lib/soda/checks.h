#pragma once

#include "base/error.h"

namespace reliquary::soda {

/// An error in source text, with the number that appendix B of the manual has for it.
class Mistake : public base::Error {
 public:
  template <class... Args>
  Mistake(int number, const base::Place& place, fmt::format_string<Args...> format, Args&&... args)
      : Error{base::Fault::syntax, format, std::forward<Args>(args)...}, number_{number} {
    at(place);
  }

  /// One that is not worth reporting, since it follows from another.
  static Mistake consequence() { return {0, {}, ""}; }

  int number() const { return number_; }
  /// As in "81: type conflict: ...".
  std::string numbered() const;

 private:
  int number_;
};

}  // namespace reliquary::soda
