#pragma once

#include "exchange/row_writer.h"
#include "machine/wire/constants.h"
#include "machine/wire/stream.h"

// A result's names, formats and tuples: section 5.3.

namespace reliquary::machine::wire {

struct Wanted {
  bool format = false;
  bool names = false;
  bool exact = false;  ///< Whether the host knows INT8, XFORMAT and XTUPLE.
};

/// How an attribute is carried in a TUPLE.
struct Cell {
  Token token = Token::int1;
  std::size_t most = 0;  ///< The longest that it can be, if it has a length.
};

class TupleWriter final : public exchange::RowWriter {
 public:
  /// `flush` is called now and then, to take what has been written.
  TupleWriter(TokenWriter& out, std::vector<value::Field> fields, Wanted wanted,
              std::function<void()> flush);

  void write(const value::ColumnRefs& columns) override;
  void finish() override {}

 private:
  bool put(const value::Column& column, std::size_t row, std::size_t at);
  void put_exactly(const value::ColumnRefs& columns, std::size_t row);

  TokenWriter& out_;
  std::vector<value::Field> fields_;
  std::vector<Cell> cells_;
  bool is_exact_;
  std::function<void()> flush_;
  base::Bytes text_;
};

/// Reads any names, formats and tuples that are next into what `open` gives, which may be null.
/// Returns the token after them. The result is finished only if that is DONE, MEASURE or REPORT.
Item read_tuples(TokenReader& in, bool needs_names, const exchange::OpenResult& open);

}  // namespace reliquary::machine::wire
