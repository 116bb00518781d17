#pragma once

#include <optional>
#include <span>
#include <string>

#include "table/catalog.h"
#include "value/column.h"

namespace reliquary::table {

/// A function in one of the shared libraries that $RELIQUARY_PROCEDURES lists. It takes and gives
/// values as text, and is called by one thread at a time.
class Procedure {
 public:
  /// Only the entry name of `path` counts: what follows its last `>`, `/` or `$`. Throws
  /// `not_found`.
  explicit Procedure(std::string_view path);

  const std::string& name() const { return name_; }
  /// The text of the variable NAME_`suffix`, if the library has one.
  std::optional<std::string> attribute(std::string_view suffix) const;

  /// Calls `int NAME(const char* value)`.
  bool accepts(const std::string& value) const;
  /// Calls `int NAME(const char* value, char* result, size_t size)`. Nothing if that is not 0.
  std::optional<std::string> transform(const std::string& value) const;
  /// The same for `int NAME(int count, const char* const values[], char* result, size_t size)`.
  std::optional<std::string> apply(std::span<const std::string> values) const;

 private:
  std::string name_;
  void* library_ = nullptr;
  void* function_ = nullptr;
};

// Missing values pass through these untouched. One that a procedure refuses throws a RowError.

/// Values of a column's outer type, as they are to be stored.
value::Column encode_values(const Column& column, const value::Column& outer);
value::Column decode_values(const Column& column, const value::Column& stored);
void check_by_procedure(const Column& column, const value::Column& stored);

}  // namespace reliquary::table
