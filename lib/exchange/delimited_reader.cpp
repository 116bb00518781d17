#include <algorithm>
#include <array>

#include "base/names.h"
#include "exchange/record_reader.h"

namespace reliquary::exchange {
namespace {

using base::Error;
using base::Fault;

constexpr std::string_view kDelimiters = ",\t;|";
constexpr char kDosEndOfFile = '\x1A';

/// The likeliest delimiter in a header: the commonest outside quotes, a comma if there is a tie.
std::optional<char> guess_delimiter(std::string_view text) {
  std::array<std::size_t, kDelimiters.size()> counts{};
  bool quoted = false;
  for (const char c : text) {
    if (!quoted && (c == '\n' || c == '\r')) break;
    if (c == '"') quoted = !quoted;
    if (const std::size_t which = kDelimiters.find(c); !quoted && which != std::string_view::npos)
      ++counts[which];
  }
  const auto* commonest = std::ranges::max_element(counts);
  if (*commonest == 0) return std::nullopt;
  return kDelimiters[static_cast<std::size_t>(commonest - counts.begin())];
}

/// Whether a field of TSV is just what a spreadsheet would make of text that it had to quote.
bool looks_quoted(std::string_view field) {
  if (field.size() < 3 || !field.starts_with('"') || !field.ends_with('"')) return false;
  const std::string_view inner = field.substr(1, field.size() - 2);
  for (auto at = inner.find('"'); at != std::string_view::npos; at = inner.find('"', at + 2)) {
    if (!inner.substr(at).starts_with("\"\"")) return false;
  }
  return inner.find_first_of("\",") != std::string_view::npos;
}

/// Adds `field`, where `escape` and one of `codes` stand for the same place of `meanings`. Before
/// anything else, `escape` stands for itself.
void push_unescaped(value::Column& column, std::string_view field, char escape,
                    std::string_view codes, std::string_view meanings) {
  for (auto at = field.find(escape); at != std::string_view::npos && at + 1 < field.size();
       at = field.find(escape)) {
    const std::size_t code = codes.find(field[at + 1]);
    const bool known = code != std::string_view::npos;
    column.open_string() += field.substr(0, at);
    column.open_string() += known ? meanings[code] : escape;
    field.remove_prefix(at + (known ? 2 : 1));
  }
  column.push(field);
}

/// A field as it lies in the text, without its quotes.
struct Span {
  std::size_t start;
  std::size_t end;
  bool quoted;
};

/// CSV, with any delimiter, and TSV.
class DelimitedReader final : public RecordReader {
 public:
  DelimitedReader(Opened opened, const Dialect& dialect) : RecordReader{std::move(opened)} {
    choose_dialect(dialect);
    if (!next_record())
      throw Error{Fault::syntax, "{} is empty: it needs at least a header", name()};
    const base::Place header = place_at(record_start_);
    for (const Span& span : spans_) {
      value::Column decoded{value::Layout::strings};
      push(decoded, span);
      const std::size_t offset = header.offset + span.start - record_start_ - (span.quoted ? 1 : 0);
      fields_.push_back(
          {std::string{span.quoted ? decoded.string(0) : base::trim(decoded.string(0))},
           {header.line, offset}});
    }
    is_spaced_ = std::all_of(spans_.begin() + 1, spans_.end(), [&](const Span& span) {
      return span.quoted ? text()[span.start - 2] == ' ' : raw(span).starts_with(' ');
    });
  }

  bool has_header() const override { return true; }

 private:
  std::string_view peek_line() {
    for (;;) {
      at_ = std::min(text().find_first_not_of("\r\n", at_), text().size());
      const std::size_t end = text().find_first_of("\r\n", at_);
      if (end != std::string_view::npos || !read_more()) return text().substr(at_, end - at_);
    }
  }

  void choose_dialect(const Dialect& dialect) {
    std::optional<char> delimiter = dialect.delimiter;
    // Excel's way to name the delimiter.
    if (const std::string_view line = peek_line();
        line.size() == 5 && base::equal_ignoring_case(line.substr(0, 4), "sep=")) {
      delimiter = delimiter.value_or(line.back());
      at_ += line.size();
      peek_line();
    }
    const auto by_name = format_of(name());
    if (dialect.format == Format::tsv) delimiter = delimiter.value_or('\t');
    const std::string_view header = text().substr(at_);
    delimiter_ = delimiter ? *delimiter
                           : guess_delimiter(header).value_or(by_name == Format::tsv ? '\t' : ',');
    is_guessed_tsv_ = !dialect.format && !delimiter && delimiter_ == '\t' &&
                      by_name != Format::csv && !header.starts_with('"');
    may_be_tsv_ = !dialect.format && !delimiter && !by_name && !guess_delimiter(header);
    is_tsv_ = is_guessed_tsv_ || dialect.format == Format::tsv;
    for (const char c : {delimiter_, '\n', '\r'}) ends_field_[static_cast<unsigned char>(c)] = true;
  }

  /// Splits the record at `at` into `spans`, and returns where the next one starts; or nothing if
  /// more text must be read to tell.
  std::optional<std::size_t> split(std::size_t at, std::vector<Span>& spans) const {
    const std::string_view all = text();
    for (spans.clear();; ++at) {
      const std::size_t start = at;
      while (at < all.size() && all[at] == ' ' && delimiter_ != ' ') ++at;
      if (!is_tsv_ && at < all.size() && all[at] == '"') {
        const auto end = skip_quoted(at, spans);
        if (!end) return std::nullopt;
        at = *end;
      } else {
        while (at < all.size() && !ends_field_[static_cast<unsigned char>(all[at])]) ++at;
        spans.push_back({start, at, false});
      }
      if (at == all.size()) return ended() ? std::optional{at} : std::nullopt;
      if (all[at] != delimiter_) return at + 1;  // The LF of a CRLF is then a blank line.
      if (spans.size() > kMostFields) {
        throw Error{Fault::limit, "a record may have at most {} fields", kMostFields}.at(
            place_at(at));
      }
    }
  }

  std::optional<std::size_t> skip_quoted(std::size_t opening, std::vector<Span>& spans) const {
    const std::string_view all = text();
    std::size_t closing = all.find('"', opening + 1);
    while (closing != std::string_view::npos && all.substr(closing).starts_with("\"\""))
      closing = all.find('"', closing + 2);
    if (closing == std::string_view::npos) {
      if (ended()) throw Error{Fault::syntax, "this quote is never closed"}.at(place_at(opening));
      return std::nullopt;
    }
    spans.push_back({opening + 1, closing, true});
    std::size_t at = closing + 1;
    while (at < all.size() && all[at] == ' ' && delimiter_ != ' ') ++at;
    if (at < all.size() && !ends_field_[static_cast<unsigned char>(all[at])]) {
      throw Error{Fault::syntax,
                  "a quoted field must end at its closing quote; write a quote inside it twice"}
          .at(place_at(at));
    }
    return at;
  }

  std::string_view raw(const Span& span) const {
    return text().substr(span.start, span.end - span.start);
  }
  bool is_empty(const Span& span) const { return !span.quoted && span.start == span.end; }

  bool is_blank_record() const {
    if (std::ranges::all_of(spans_, [&](const Span& span) { return is_empty(span); })) return true;
    if (spans_.size() > 1 || spans_.front().quoted) return false;
    const std::string_view only = raw(spans_.front());
    return (fields_.size() != 1 && base::trim(only).empty()) ||
           (only == std::string_view{&kDosEndOfFile, 1} && spans_.front().end == text().size());
  }

  bool next_record() {
    while (at_ < text().size() || read_more()) {
      const auto next = split(at_, spans_);
      if (!next) {
        read_more();
        continue;
      }
      record_start_ = std::exchange(at_, *next);
      if (!is_blank_record()) return true;
    }
    return false;
  }

  void push(value::Column& column, const Span& span) const {
    if (is_tsv_) return push_unescaped(column, raw(span), '\\', "tnr\\", "\t\n\r\\");
    if (span.quoted) return push_unescaped(column, raw(span), '"', "\"", "\"");
    column.push(raw(span));
  }

  /// Our TSV has no quoting and a spreadsheet's has, and nothing else tells them apart.
  void refuse_quoted_tsv() const {
    for (const Span& span : spans_) {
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
        .advise("give --format csv or --format tsv");
  }

  /// Undoes the marks that TSV puts on a row of nothing, and on one that would look like it.
  void unmark_tsv_row() {
    Span& first = spans_.front();
    const std::string_view field = raw(first);
    if ((field != R"("")" && field != R"(\"")") ||
        !std::all_of(spans_.begin() + 1, spans_.end(),
                     [&](const Span& span) { return is_empty(span); })) {
      return;
    }
    first.start += field.size() == 2 ? 2U : 1U;
  }

  std::optional<std::size_t> read_record() override {
    if (!next_record()) return std::nullopt;
    if (is_guessed_tsv_) refuse_quoted_tsv();
    if (may_be_tsv_) refuse_escaped_csv();
    if (is_tsv_) unmark_tsv_row();
    for (std::size_t at = 1; is_spaced_ && at < spans_.size(); ++at) {
      if (!spans_[at].quoted && raw(spans_[at]).starts_with(' ')) ++spans_[at].start;
    }
    while (spans_.size() > fields_.size() && is_empty(spans_.back())) spans_.pop_back();
    if (spans_.size() != fields_.size()) {
      const std::size_t where =
          spans_.size() > fields_.size() ? spans_[fields_.size()].start : spans_.back().end;
      throw Error{Fault::syntax, "this row has {}, and the header on line {} has {}",
                  base::count_of(spans_.size(), "field"), fields_.front().place.line->number,
                  fields_.size()}
          .at(place_at(where));
    }
    for (std::size_t at = 0; at < fields_.size(); ++at) push(fields_[at].text, spans_[at]);
    return record_start_;
  }

  std::size_t offset_of(std::size_t record_start, std::size_t field) const override {
    std::vector<Span> spans;
    split(record_start, spans);
    return field < spans.size() ? spans[field].start - (spans[field].quoted ? 1 : 0) : record_start;
  }

  char delimiter_ = ',';
  bool is_tsv_ = false;
  bool is_guessed_tsv_ = false;
  bool may_be_tsv_ = false;  ///< Whether there is one column, and nothing to say that it is CSV.
  bool is_spaced_ = false;   ///< Whether the header has a blank after every delimiter.
  std::array<bool, 256> ends_field_{};
  std::vector<Span> spans_;
  std::size_t record_start_ = 0;
};

}  // namespace

std::unique_ptr<RecordReader> read_delimited(Opened opened, const Dialect& dialect) {
  return std::make_unique<DelimitedReader>(std::move(opened), dialect);
}

}  // namespace reliquary::exchange
