#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "base/output_file.h"
#include "exchange/format.h"
#include "value/column.h"

namespace reliquary::exchange {

/// What a result's rows hold.
struct Shape {
  std::vector<value::Field> fields;
  std::size_t first_json = SIZE_MAX;  ///< The text of the fields from this one on is JSON.
};

/// Writes one result. Rows may be held back until `finish`.
class RowWriter {
 public:
  RowWriter() = default;
  RowWriter(const RowWriter&) = delete;
  RowWriter& operator=(const RowWriter&) = delete;
  virtual ~RowWriter() = default;

  virtual void write(const value::ColumnRefs& columns) = 0;
  virtual void finish() = 0;
};

/// Starts a result, in whatever format and place the user has asked for.
using OpenResult = std::function<std::unique_ptr<RowWriter>(const Shape&)>;

/// `out` must outlive the writer. JSON has no header.
std::unique_ptr<RowWriter> make_row_writer(Format format, const Shape& shape, bool header,
                                           base::OutputFile& out);

}  // namespace reliquary::exchange
