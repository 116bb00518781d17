#pragma once

#include <fmt/format.h>

#include <initializer_list>
#include <string>

#include "exchange/row_writer.h"

namespace reliquary::exchange {

/// Rows that a command makes up itself, to describe something.
class Listing {
 public:
  /// A name that starts with `#` is that of a column of whole numbers; the others hold text.
  Listing(std::initializer_list<std::string_view> names);

  /// Takes anything that can be formatted. An empty value is a missing one.
  template <class... Values>
  void add(const Values&... values) {
    add_texts({fmt::format("{}", values)...});
  }

  const Shape& shape() const { return shape_; }
  const value::Columns& columns() const { return columns_; }
  std::size_t size() const { return columns_.front().size(); }

  /// Writes the rows so far, and forgets them.
  void move_to(RowWriter& out);
  /// Writes them as a whole result.
  void write(const OpenResult& open_result) const;

 private:
  void add_texts(std::initializer_list<std::string> texts);

  Shape shape_;
  value::Columns columns_;
};

}  // namespace reliquary::exchange
