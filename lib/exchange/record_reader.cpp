#include "exchange/record_reader.h"

#include <algorithm>

namespace reliquary::exchange {
namespace {

constexpr std::size_t kBatchBytes = std::size_t{1} << 20U;
constexpr std::string_view kSpace = " \t\r\n";

/// The line ends in `text`, each an LF, a CRLF or a CR. It must not end between a CR and its LF.
std::size_t count_lines(std::string_view text) {
  auto lines = static_cast<std::size_t>(std::ranges::count(text, '\n'));
  for (auto at = text.find('\r'); at != std::string_view::npos; at = text.find('\r', at + 1)) {
    if (at + 1 == text.size() || text[at + 1] != '\n') ++lines;
  }
  return lines;
}

bool looks_like_json(std::string_view text) {
  const auto skip_space = [&] {
    text.remove_prefix(std::min(text.find_first_not_of(kSpace), text.size()));
  };
  skip_space();
  if (!text.starts_with('[')) return text.starts_with('{');
  text.remove_prefix(1);
  skip_space();
  return text.empty() || text.starts_with('{') || text.starts_with(']');
}

}  // namespace

std::unique_ptr<RecordReader> RecordReader::open(base::File file, const Dialect& dialect) {
  Opened opened{base::TextInput{std::move(file), dialect.encoding}};
  while (view(opened.text).find_first_not_of(kSpace) == std::string_view::npos &&
         opened.text.size() < kBatchBytes && opened.input.read(opened.text)) {
  }
  const auto by_name = format_of(opened.input.name());
  const bool is_json =
      dialect.format ? dialect.format == Format::json
                     : !dialect.delimiter &&
                           (by_name ? by_name == Format::json : looks_like_json(view(opened.text)));
  if (is_json && dialect.delimiter) throw base::Error{base::Fault::usage, "JSON has no delimiter"};
  return is_json ? read_json(std::move(opened)) : read_delimited(std::move(opened), dialect);
}

bool RecordReader::next() {
  forget_batch();
  const std::size_t first = at_;
  while (starts_.size() < value::kBatchRows && at_ - first < kBatchBytes) {
    const auto start = read_record();
    if (!start) break;
    starts_.push_back(*start);
  }
  return !starts_.empty();
}

void RecordReader::forget_batch() {
  starts_.clear();
  for (FileField& field : fields_) field.text.reset(value::Layout::strings);
  // The line that is being read stays, for its columns to be counted, unless it is very long.
  std::size_t done = text().substr(0, at_).find_last_of('\n') + 1;
  if (at_ - done > kBatchBytes) done = at_ - (text()[at_ - 1] == '\r' ? 1 : 0);
  lines_forgotten_ += count_lines(text().substr(0, done));
  text_.erase(0, done);
  at_ -= done;
}

bool RecordReader::read_more() {
  const std::size_t unread = text_.size() - at_;
  if (unread > kLongestRecord) {
    throw base::Error{base::Fault::limit,
                      "this record is longer than {} bytes; is a quote left open?", kLongestRecord}
        .at(place_at(at_));
  }
  // The record is parsed again from its start, so doubling keeps the whole cost in proportion.
  const std::size_t before = text_.size();
  while (!ended_ && text_.size() - before <= std::min(unread, kLongestRecord - unread))
    ended_ = !input_.read(text_);
  return text_.size() > before;
}

base::Place RecordReader::place_at(std::size_t offset) const {
  const std::size_t start = text().substr(0, offset).find_last_of("\r\n") + 1;
  const std::string_view line = text().substr(start, text().find_first_of("\r\n", offset) - start);
  return {
      std::make_shared<base::SourceLine>(base::SourceLine{
          name(), lines_forgotten_ + count_lines(text().substr(0, start)) + 1, std::string{line}}),
      offset - start};
}

}  // namespace reliquary::exchange
