#pragma once

#include <string>
#include <vector>

#include "value/column.h"

namespace reliquary::exchange {

/// Appends UTF-8 `text` as a JSON string.
void append_json_string(base::Bytes& out, std::string_view text);

/// Writes rows as JSON objects: numbers as numbers, exactly; missing values as null; all else as
/// strings. A name that comes again is given a suffix, `_2`, so that no reader drops its value.
class JsonObjects {
 public:
  /// The text of the fields from `first_verbatim` on is JSON already.
  explicit JsonObjects(const std::vector<value::Field>& fields,
                       std::size_t first_verbatim = SIZE_MAX);

  void append(base::Bytes& out, const value::ColumnRefs& columns, std::size_t row) const;

 private:
  std::vector<std::string> openings_;
  std::vector<value::Type> types_;
  std::size_t first_verbatim_;
};

}  // namespace reliquary::exchange
