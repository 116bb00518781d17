#pragma once

#include <vector>

#include "base/buffer.h"
#include "base/error.h"

namespace reliquary::exchange {

/// One field of one record.
struct Cell {
  enum class Kind : std::uint8_t {
    raw,  ///< It lies in the text as it is. The others with a value have been decoded.
    escaped,
    string,  ///< The file says that it is text.
    number,  ///< The file says that it is a number, and it is written with a point.
    missing,
    absent,  ///< The record does not have the field.
  };

  std::uint32_t place = 0;  ///< In the text.
  std::uint32_t start = 0;
  std::uint32_t size = 0;
  Kind kind = Kind::absent;

  bool has_value() const { return kind < Kind::missing; }
};

/// Why a record cannot be a row.
struct Flaw {
  std::size_t record = 0;
  std::size_t place = 0;
  base::Error error;
};

/// A batch of records, with the part of the file that they came from.
struct Records {
  std::string file;
  base::Bytes text;  ///< From the start of a line, unless that is very long.
  base::Bytes decoded;
  std::size_t before = 0;         ///< The lines before the text; or if it is binary, the records.
  std::size_t binary_length = 0;  ///< Of each record, or 0 for text.
  std::uint64_t position = 0;     ///< How much of the file has been read.
  std::vector<std::pair<std::size_t, std::size_t>> extents;  ///< Each record's start and end.
  std::vector<base::Buffer<Cell>> cells;                     ///< By field, and then by record.
  std::vector<Flaw> flaws;                                   ///< Their records' cells are absent.
  /// Cells that cannot be read, by field. They spoil their records only if the field is wanted.
  std::vector<std::pair<std::size_t, Flaw>> bad_cells;

  std::size_t size() const { return extents.size(); }
  std::string_view value(const Cell& cell) const {
    return {(cell.kind == Cell::Kind::raw ? text : decoded).data() + cell.start, cell.size};
  }
  std::string_view raw(std::size_t record) const;

  /// A cell for what has been added to `decoded` since it was `start` long.
  Cell decoded_cell(std::size_t place, std::size_t start, Cell::Kind kind) const;
  /// Adds a record whose cells have been added; it lacks any others.
  void end_record(std::size_t start, std::size_t end);
  /// Notes why the record that is being added is of no use, and drops its cells.
  void spoil(std::size_t place, base::Error error);
  /// Gives an error its place in the file.
  void locate(base::Error& error, std::size_t place) const;
};

/// The line ends in `text`, each an LF, a CRLF or a CR. It must not end between a CR and its LF.
std::size_t count_lines(std::string_view text);
/// The place of `offset` in `text`, which starts a line.
base::Place place_in(std::string_view text, std::size_t offset, const std::string& file,
                     std::size_t lines_before);

}  // namespace reliquary::exchange
