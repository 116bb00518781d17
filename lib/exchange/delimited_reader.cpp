#include "base/names.h"
#include "exchange/header_search.h"
#include "exchange/row_writer.h"
#include "exchange/text_reader.h"

namespace reliquary::exchange {
namespace {

using base::Error;
using base::Fault;
using Problem = Splitter::Problem;

constexpr std::size_t kSampleBytes = std::size_t{64} << 10U;
constexpr std::size_t kSampleLines = 100;
constexpr std::string_view kDosEndOfFile = "\x1A";

/// Whether a field of TSV is just what a spreadsheet would make of text that it had to quote.
bool looks_quoted(std::string_view field) {
  if (field.size() < 3 || !field.starts_with('"') || !field.ends_with('"')) return false;
  const std::string_view inner = field.substr(1, field.size() - 2);
  for (auto at = inner.find('"'); at != std::string_view::npos; at = inner.find('"', at + 2)) {
    if (!inner.substr(at).starts_with("\"\"")) return false;
  }
  return inner.find_first_of("\",") != std::string_view::npos;
}

/// Whether a field of TSV has backslashes that were plainly not meant as escapes.
bool has_plain_backslash(std::string_view field) {
  if (field.size() > 3 && base::is_letter(field[0]) && field.substr(1, 2) == ":\\" &&
      field[3] != '\\')
    return true;
  for (auto at = field.find('\\'); at != std::string_view::npos; at = field.find('\\', at + 2)) {
    if (field.find_first_of("tnr\\", at + 1) != at + 1) return field != R"(\"")";
  }
  return false;
}

Error text_after_quote() {
  return {Fault::syntax,
          "a quoted field must end at its closing quote; write a quote inside it twice"};
}

/// CSV, with any delimiter, and TSV.
class DelimitedReader final : public TextReader {
 public:
  DelimitedReader(Opened opened, const Dialect& dialect, const Expected& expected)
      : TextReader{std::move(opened)}, missing_{dialect.missing} {
    const TableStart start = find_start(dialect, expected);
    choose_format(dialect, start);
    const bool has_header = start.header != TableStart::Header::absent;
    const bool has_record = next_record();
    if (!has_record && dialect.has_header.value_or(true))
      throw Error{Fault::syntax, "{} is empty: it needs at least a header", name()};
    if (has_header && split_.problem != Problem::none)
      throw text_after_quote().at(place_at(split_.place));
    if (start.header == TableStart::Header::unclear) {
      throw Error{Fault::syntax, "it is not clear whether this is a header or the first row"}
          .at(place_at(record_start_))
          .advise("give --header; or --no-header, and perhaps --columns NAME,NAME...");
    }
    name_fields(has_header, dialect, expected);
    guesses_.push_back({"header", has_header ? "yes" : "none, so the fields are taken in order",
                        has_header ? "--no-header" : "--header",
                        !has_header && !dialect.has_header && dialect.names.empty()});
    if (has_header) read_header();
    if (!has_header && has_record) at_ = record_start_;
  }

  char delimiter() const override { return splitter_.delimiter; }

  std::string rejects_header() const override {
    base::Bytes names;
    for (const FileField& field : fields_) {
      names += before_record();
      splitter_.is_tsv ? append_escaped(names, field.name) : append_quoted(names, field.name);
    }
    return fmt::format("{}{}\n", kReasonField, view(names));
  }

  std::string rejected(std::string_view reason, std::string_view record) const override {
    base::Bytes field;
    splitter_.is_tsv ? append_escaped(field, reason) : append_quoted(field, reason);
    return fmt::format("{}{}{}\n", view(field), before_record(), record);
  }

 private:
  std::string before_record() const { return delimiter() + std::string(is_spaced_ ? 1 : 0, ' '); }

  /// The line at `at_`, without its end.
  std::string_view peek_line() {
    while (text().find_first_of("\r\n", at_) >= text().size() - 1 && read_more()) {
    }
    return text().substr(at_, text().find_first_of("\r\n", at_) - at_);
  }

  void skip_line() {
    at_ += peek_line().size();
    at_ = std::min(at_ + (text().substr(at_).starts_with("\r\n") ? 2 : 1), text().size());
    forget_blank_lines();
  }

  TableStart find_start(const Dialect& dialect, const Expected& expected) {
    for (std::size_t left = dialect.skipped_lines.value_or(0); left > 0 && at_ < text().size();
         --left)
      skip_line();
    while (peek_line().empty() && at_ < text().size()) skip_line();
    std::optional<char> given = dialect.delimiter;
    // Excel's way to name the delimiter.
    if (const std::string line = base::lower_case(peek_line().substr(0, 8));
        (line.size() == 5 && line.starts_with("sep=")) ||
        (line.size() == 7 && line.starts_with("\"sep="))) {
      given = given.value_or(line[line.size() == 5 ? 4 : 5]);
      skip_line();
    }
    if (dialect.format == Format::tsv) given = given.value_or('\t');
    is_given_ = given.has_value();
    const auto lines = [&] { return count_lines(text().substr(at_)); };
    while (text().size() - at_ < kSampleBytes && lines() < kSampleLines && read_more()) {
    }
    const std::string delimiters =
        given ? std::string{*given} : (format_of(name()) == Format::tsv ? "\t,;|" : ",\t;|");
    TableStart start = find_table_start(text().substr(at_), ended(), delimiters, dialect, expected);
    const std::string_view title = text().substr(at_, start.offset);
    if (title.find_first_not_of(" \t\r\n" + delimiters) != std::string_view::npos) {
      guesses_.push_back(
          {"title",
           fmt::format("{} left out, from {}", base::count_of(count_lines(title), "line"),
                       base::quote(peek_line())),
           "--skip", start.known_names == 0 || !start.is_plain_title});
    }
    at_ += start.offset;
    return start;
  }

  void choose_format(const Dialect& dialect, const TableStart& start) {
    const auto by_name = format_of(name());
    const bool is_open = !dialect.format && !is_given_;
    is_guessed_tsv_ = is_open && start.delimiter == '\t' && by_name != Format::csv &&
                      !peek_line().starts_with('"');
    may_be_tsv_ = is_open && !by_name && start.width == 1;
    splitter_ = {start.delimiter, is_guessed_tsv_ || dialect.format == Format::tsv};
    guesses_.push_back({"format", splitter_.is_tsv ? "tsv" : "csv", "--format"});
    guesses_.push_back(
        {"delimiter", delimiter() == '\t' ? "tab" : std::string{delimiter()}, "--delimiter"});
  }

  /// `spans_` holds the header, or else the first row if there is one.
  void name_fields(bool has_header, const Dialect& dialect, const Expected& expected) {
    const base::Place first = place_at(record_start_);
    std::vector<std::string> names = dialect.names;
    if (names.empty() && has_header) {
      for (const Span& span : spans_) {
        const bool is_exact =
            std::ranges::count(expected.names, raw(span)) > 0 && !splitter_.escape_in(span);
        names.push_back(is_exact ? std::string{raw(span)} : splitter_.label(text(), span));
      }
    } else if (names.empty()) {
      for (const value::Field& column : expected.columns) names.push_back(column.name);
      while (expected.columns.empty() && names.size() < spans_.size())
        names.push_back(fmt::format("column{}", names.size() + 1));
    }
    for (std::size_t at = 0; at < names.size(); ++at) {
      const std::size_t offset = at < spans_.size() ? spans_[at].place() - record_start_ : 0;
      fields_.push_back({std::move(names[at]), {first.line, first.offset + offset}});
    }
  }

  void read_header() {
    has_header_ = true;
    is_spaced_ = !splitter_.is_tsv && spans_.size() > 1 &&
                 std::all_of(spans_.begin() + 1, spans_.end(), [&](const Span& span) {
                   return span.quoted ? text()[span.start - 2] == ' ' : raw(span).starts_with(' ');
                 });
  }

  std::string_view raw(const Span& span) const { return span.in(text()); }

  bool is_blank_record() const {
    if (std::ranges::all_of(spans_, &Span::is_empty)) return true;
    if (spans_.size() > 1 || spans_.front().quoted) return false;
    const std::string_view only = raw(spans_.front());
    return (fields_.size() != 1 && base::trim(only).empty()) ||
           (only == kDosEndOfFile && split_.end == text().size());
  }

  /// Splits the next record that is not blank. False at the end.
  bool next_record() {
    for (; at_ < text().size() || read_more(); forget_blank_lines()) {
      const auto split = splitter_.split(text(), at_, ended(), spans_);
      if (!split) {
        read_more();
        continue;
      }
      split_ = *split;
      if (split_.problem == Problem::open_quote)
        throw Error{Fault::syntax, "this quote is never closed"}.at(place_at(split_.place));
      if (split_.problem == Problem::too_many_fields)
        throw Error{Fault::limit, "a record may have at most {} fields", kMostFields}.at(
            place_at(split_.place));
      // The LF of a CRLF is then a blank line.
      record_start_ = std::exchange(at_, std::min(split_.end + 1, text().size()));
      if (!is_blank_record()) return true;
    }
    spans_.clear();
    return false;
  }

  /// Our TSV has no quoting and a spreadsheet's has, and nothing else tells them apart.
  void refuse_quoted_tsv() const {
    for (const Span& span : spans_) {
      if (raw(span).find('\\') != std::string_view::npos &&
          std::ranges::count(missing_, raw(span)) == 0 &&
          (has_plain_backslash(raw(span)) || without_compression(name()).extension() == ".txt")) {
        throw Error{Fault::syntax, "it is not clear whether these backslashes are part of the text"}
            .at(place_at(span.start))
            .advise("if they are, give --format csv; if they are escapes, --format tsv");
      }
      const bool is_broken_off = spans_.size() != fields_.size() && raw(span).starts_with('"');
      if (!is_broken_off && !looks_quoted(raw(span))) continue;
      throw Error{Fault::syntax, "it is not clear whether these quotes are part of the text"}
          .at(place_at(span.start))
          .advise("if they are, give --format tsv; if a spreadsheet added them, --format csv");
    }
  }

  void refuse_escaped_csv() const {
    const Span& span = spans_.front();
    const auto has = [&](std::string_view escape) {
      return raw(span).find(escape) != std::string_view::npos;
    };
    if (span.quoted ||
        (spans_.size() == 1 && !has("\\t") && !has("\\n") && !has("\\r") && !has("\\\\")))
      return;
    throw Error{Fault::syntax, "the header has one field, so it is not clear how to read this row"}
        .at(place_at(span.start))
        .advise(
            "give --format csv or --format tsv, which keeps commas in the values; or if the first "
            "line is a title, --skip 1");
  }

  /// Undoes the marks that TSV puts on a row of nothing, and on one that would look like it.
  void unmark_tsv_row() {
    Span& first = spans_.front();
    const std::string_view field = raw(first);
    if ((field == R"("")" || field == R"(\"")") &&
        std::all_of(spans_.begin() + 1, spans_.end(), std::mem_fn(&Span::is_empty)))
      first.start += field.size() == 2 ? 2U : 1U;
  }

  Cell cell_for(const Span& span) {
    const auto place = static_cast<std::uint32_t>(span.place());
    if (!missing_.empty() && !span.quoted && std::ranges::count(missing_, raw(span)) > 0)
      return {place, 0, 0, Cell::Kind::missing};
    if (const auto escape = splitter_.escape_in(span);
        !escape || raw(span).find(*escape) == std::string_view::npos)
      return {place, static_cast<std::uint32_t>(span.start),
              static_cast<std::uint32_t>(span.end - span.start), Cell::Kind::raw};
    const std::size_t start = batch_.decoded.size();
    splitter_.unescape(text(), span, batch_.decoded);
    return batch_.decoded_cell(place, start, Cell::Kind::escaped);
  }

  void refuse_width() {
    const std::string wanted =
        !has_header_ ? "there should be"
                     : fmt::format("the header on line {} has", fields_.front().place.line->number);
    batch_.spoil(
        spans_.size() > fields_.size() ? spans_[fields_.size()].start : spans_.back().end,
        Error{Fault::syntax, "this row has {}, and {} {}", base::count_of(spans_.size(), "field"),
              wanted, fields_.size()}
            .advise(fields_.size() == 1 ? "if commas are part of the values, give --delimiter ';'; "
                                          "if the first line is a title, --skip 1"
                                        : ""));
  }

  bool read_record() override {
    if (!next_record()) return false;
    if (is_guessed_tsv_) refuse_quoted_tsv();
    if (may_be_tsv_) refuse_escaped_csv();
    if (splitter_.is_tsv) unmark_tsv_row();
    for (std::size_t at = 1; is_spaced_ && at < spans_.size(); ++at) {
      if (!spans_[at].quoted && raw(spans_[at]).starts_with(' ')) ++spans_[at].start;
    }
    while (spans_.size() > fields_.size() && spans_.back().is_empty()) spans_.pop_back();
    if (split_.problem != Problem::none) {
      batch_.spoil(split_.place, text_after_quote());
    } else if (spans_.size() != fields_.size()) {
      refuse_width();
    } else {
      for (std::size_t at = 0; at < spans_.size(); ++at)
        batch_.cells[at].push_back(cell_for(spans_[at]));
    }
    batch_.end_record(record_start_, split_.end);
    return true;
  }

  std::vector<std::string> missing_;
  Splitter splitter_;
  bool has_header_ = false;
  bool is_given_ = false;  ///< Whether we were told the delimiter.
  bool is_guessed_tsv_ = false;
  bool may_be_tsv_ = false;  ///< Whether there is one column, and nothing to say that it is CSV.
  bool is_spaced_ = false;   ///< Whether the header has a blank after every delimiter.
  std::vector<Span> spans_;
  Splitter::Split split_;
  std::size_t record_start_ = 0;
};

}  // namespace

std::unique_ptr<RecordReader> read_delimited(Opened opened, const Dialect& dialect,
                                             const Expected& expected) {
  return std::make_unique<DelimitedReader>(std::move(opened), dialect, expected);
}

}  // namespace reliquary::exchange
