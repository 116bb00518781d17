#pragma once

#include "exchange/row_writer.h"
#include "exchange/text_reader.h"
#include "table/catalog.h"

namespace reliquary::exchange {

// The text that Eloquence's dbexport writes and its dbimport reads: see dbexport(1). It is only for
// tables that keep records.

inline constexpr std::string_view kCopybookDoubt =
    "a copybook goes by values, so signs, padding and invalid bytes may change; --format entries "
    "keeps every byte";

/// Whether a file is named as one is.
bool is_eloquence_file(const base::Path& file);
/// The NN of BASE.NN.exp. Throws if it has none.
std::string set_number_in(const base::Path& file);
/// Throws `usage` unless the table keeps records.
void require_records(const table::Table& table);

/// Its one field is the whole record. Text that has not been converted is taken byte for byte.
std::unique_ptr<RecordReader> read_eloquence(Opened opened, std::vector<value::Form> forms,
                                             std::vector<value::Field> columns);
/// Appends a record as a line.
void append_eloquence(base::Bytes& out, std::span<const value::Form> forms,
                      std::string_view record);

}  // namespace reliquary::exchange
