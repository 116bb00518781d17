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

  static Declaration parse(std::string_view text);
  /// The nearest, for a column that another front end made. Dates and the like are characters.
  static Declaration of(const value::Type& type);

  /// A type that holds every value of this one exactly.
  value::Type type() const;
  /// In full, as in `real fixed binary (17,0) aligned`.
  std::string text() const;
  /// Without the defaults, as in `fixed bin (17)`.
  std::string brief() const;
  /// What a value took on Multics, at most.
  int bits() const;

  bool is_aligned_by_default() const { return form < Form::character || varying; }
  bool operator==(const Declaration&) const = default;
};

}  // namespace reliquary::mrds
