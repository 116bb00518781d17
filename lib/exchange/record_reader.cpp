#include "exchange/record_reader.h"

#include "exchange/eloquence.h"
#include "exchange/text_reader.h"
#include "value/column.h"

namespace reliquary::exchange {
namespace {

constexpr std::size_t kBatchBytes = std::size_t{1} << 20U;
constexpr std::size_t kBatchCells = std::size_t{1} << 17U;
constexpr std::string_view kSpace = " \t\r\n";

bool looks_like_json(std::string_view text) {
  const auto skip_space = [&] {
    text.remove_prefix(std::min(text.find_first_not_of(kSpace), text.size()));
  };
  skip_space();
  if (!text.starts_with('[')) return text.starts_with('{');
  text.remove_prefix(1);
  skip_space();
  return text.empty() || text.find_first_of("{[]") == 0;
}

}  // namespace

std::unique_ptr<RecordReader> RecordReader::open(std::shared_ptr<base::Input> input,
                                                 const Dialect& dialect, const Expected& expected) {
  const bool is_delimited = dialect.delimiter || dialect.skipped_lines || !dialect.names.empty() ||
                            !dialect.missing.empty();
  if ((dialect.is_eloquence || dialect.is_entries) &&
      (is_delimited || dialect.has_header || dialect.decimal_mark || dialect.date_order ||
       dialect.first_year || dialect.cobol || (dialect.is_entries && !dialect.encoding.empty())))
    throw base::Error{
        base::Fault::usage, "of the options for reading, {}",
        dialect.is_entries ? "entries take none" : "Eloquence's format takes only --encoding"};
  if (dialect.is_entries)
    return read_entries(std::move(input),
                        expected.forms.back().offset + expected.forms.back().size);
  if (dialect.cobol) return read_fixed(std::move(input), dialect);
  Opened opened{base::TextInput{std::move(input), dialect.encoding}};
  while (view(opened.text).find_first_not_of(kSpace) == std::string_view::npos &&
         opened.text.size() < kBatchBytes && opened.input.read(opened.text)) {
  }
  if (dialect.is_eloquence)
    return read_eloquence(std::move(opened), expected.forms, expected.columns);
  const auto format = dialect.format ? dialect.format : format_of(opened.input.name());
  if (format ? format != Format::json : is_delimited || !looks_like_json(view(opened.text)))
    return read_delimited(std::move(opened), dialect, expected);
  if (is_delimited)
    throw base::Error{base::Fault::usage,
                      "--delimiter, --skip, --columns and --missing are not for JSON"};
  return read_json(std::move(opened));
}

std::string RecordReader::rejected_as_hex(std::string_view reason, std::string_view record) {
  base::Bytes quoted;
  append_quoted(quoted, reason);
  return fmt::format("{},{}\n", view(quoted), base::to_hex(record));
}

bool RecordReader::is_full(const Records& batch, std::size_t bytes) const {
  return batch.size() >= value::kBatchRows || bytes >= kBatchBytes ||
         batch.size() * fields_.size() >= kBatchCells;
}

}  // namespace reliquary::exchange
