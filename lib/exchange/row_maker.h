#pragma once

#include "base/conveyor.h"
#include "base/read_ahead.h"
#include "exchange/field_names.h"
#include "exchange/survey.h"
#include "table/catalog.h"
#include "value/column.h"

namespace reliquary::exchange {

/// A batch of records, and the rows that they make.
struct MadeRows {
  static constexpr std::size_t kNoField = SIZE_MAX;

  Records records;                   ///< Those that make no row are among its flaws.
  value::Columns rows;               ///< A column for each of the table's.
  value::Selection origins;          ///< Each row's record.
  std::vector<std::size_t> sources;  ///< Each column's field.

  /// Whether the file says anything of a value, if only that it is missing.
  bool gives(std::size_t column, std::size_t row) const {
    return sources[column] != kNoField &&
           records.cells[sources[column]][origins[row]].kind != Cell::Kind::absent;
  }
};

/// Turns the records of a reader into rows of a table. All that it is given must outlive it.
class RowMaker {
 public:
  /// Throws if the file's fields do not suit the table. If it `reads_ahead`, a thread does, and so
  /// the file must not be a pipe, on which that could not be stopped.
  RowMaker(RecordReader& reader, const table::Table& table, const FieldChoice& choice,
           const Survey& survey, bool reads_ahead = false);

  /// It lasts until the next call. Null at the end. Throws Unsettled, and what the reader throws.
  MadeRows* next() { return batches_.next(); }
  /// Reads all the records, only to add them to `survey`.
  void survey_all(Survey& survey);

  /// The field for each column, as far as is known.
  const std::vector<std::size_t>& sources() const { return sources_; }

 private:
  std::optional<Records> read();
  void match_fields();
  void check_unnamed(const Records& records) const;
  bool take_records(MadeRows& made);
  void make_rows(MadeRows& made) const;
  value::Column parse(std::size_t column, MadeRows& made, bool is_utf8) const;

  RecordReader& reader_;
  const table::Table& table_;
  const FieldChoice& choice_;
  const Survey& survey_;
  std::vector<std::size_t> sources_;
  std::size_t matched_ = 0;
  std::optional<base::ReadAhead<Records>> ahead_;
  base::Conveyor<MadeRows> batches_{[this](MadeRows& it) { return take_records(it); },
                                    [this](MadeRows& it) { make_rows(it); }};
};

}  // namespace reliquary::exchange
