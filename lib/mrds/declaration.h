#pragma once

#include <cstdint>
#include <string>

#include "base/scanner.h"
#include "value/type.h"

namespace reliquary::mrds {

/// A PL/I scalar data type, with its defaults filled in.
struct Declaration {
  enum class Form : std::uint8_t { fixed, floating, character, bit };

  Form form = Form::fixed;
  bool decimal = false;
  bool complex = false;
  bool varying = false;
  bool aligned = false;
  int size = 0;  ///< The precision, or the length.
  int scale = 0;

  /// Reads declaration words for as long as they come.
  static Declaration parse(base::Scanner& in);

  /// A type that holds every value of this one exactly.
  value::Type type() const;
  /// In full, as in `real fixed binary (17,0) aligned`.
  std::string text() const;
};

}  // namespace reliquary::mrds
