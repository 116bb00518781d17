#pragma once

#include <cstddef>
#include <memory>
#include <string>

namespace reliquary::base {

/// One line of something that a user wrote, without its line end.
struct SourceLine {
  std::string file;
  std::size_t number = 0;
  std::string text;
};

/// A spot in a source. It keeps its line alive, so an error can quote it at any later time.
struct Place {
  std::shared_ptr<const SourceLine> line;  ///< Null for no place.
  std::size_t offset = 0;                  ///< In bytes from the start of the line.

  explicit operator bool() const { return line != nullptr; }
};

}  // namespace reliquary::base
