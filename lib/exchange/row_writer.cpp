#include "exchange/row_writer.h"

#include "base/names.h"
#include "exchange/json_text.h"
#include "value/text_form.h"

namespace reliquary::exchange {
namespace {

constexpr std::size_t kWriteBytes = std::size_t{64} << 10U;

/// It does not stop early, so that the compiler can test many bytes at once.
bool has_any(std::string_view text, char a, char b) {
  unsigned char found = 0;
  for (const char c : text)
    found |= static_cast<unsigned char>((c == a) | (c == b) | (c == '\n') | (c == '\r'));
  return found != 0;
}

/// Whether a spreadsheet might run it. In TSV it would first take off any quotes.
bool could_be_formula(std::string_view text, bool is_tsv) {
  const std::size_t first = text.find_first_not_of(is_tsv ? " \"" : " ");
  return first != std::string_view::npos &&
         std::string_view{"=+-@\t\r\n"}.find(text[first]) != std::string_view::npos;
}

class DelimitedWriter final : public BufferedWriter {
 public:
  DelimitedWriter(const Shape& shape, Style style, bool is_tsv, Write out)
      : BufferedWriter{std::move(out)},
        fields_{shape.fields},
        style_{std::move(style)},
        is_tsv_{is_tsv},
        delimiter_{is_tsv ? '\t' : style_.delimiter} {
    if (!style_.has_header) return;
    for (const value::Field& field : fields_) {
      if (&field != &fields_.front()) text_ += delimiter_;
      // A reader guesses the delimiter from the header, so other candidates are quoted there.
      const bool is_odd = field.name.find_first_of(",;\t|=") != std::string::npos ||
                          base::trim(field.name) != field.name;
      append_field(field.name, true, is_odd);
    }
    text_ += '\n';
  }

  void write(const value::ColumnRefs& columns) override {
    std::vector<std::uint8_t> plain;
    for (std::size_t at = 0; at < columns.size(); ++at)
      plain.push_back(is_plain(*columns[at], fields_[at].type));
    for (std::size_t row = 0; row < columns.front()->size(); ++row) {
      const std::size_t start = text_.size();
      for (std::size_t at = 0; at < columns.size(); ++at) {
        if (at > 0) text_ += delimiter_;
        plain[at] != 0 ? value::append_text(text_, *columns[at], row, fields_[at].type)
                       : append_value(*columns[at], row, fields_[at].type);
      }
      mark_if_empty(start);
      text_ += '\n';
      end_row();
    }
  }

 private:
  bool needs_escapes(std::string_view text) const {
    return has_any(text, delimiter_, is_tsv_ ? '\\' : '"');
  }

  /// Most values can be written just as they are, which one look at a whole column can show.
  bool is_plain(const value::Column& column, const value::Type& type) const {
    if (!style_.missing.empty() && (column.may_have_missing() || !style_.marks_only_text))
      return false;
    if (style_.is_for_spreadsheet && !type.is_number()) return false;
    if (type.kind != value::Kind::text)
      return style_.decimal_mark == '.' &&
             std::string_view{",;|\t"}.find(delimiter_) != std::string_view::npos;
    const std::string_view all = column.strings(0, column.size());
    return !needs_escapes(all) &&
           (style_.missing.empty() || all.find(style_.missing) == std::string_view::npos);
  }

  void append_field(std::string_view text, bool is_text, bool wants_quotes) {
    std::string guarded;
    if (style_.is_for_spreadsheet && is_text && could_be_formula(text, is_tsv_))
      text = guarded = '\'' + std::string{text};
    if (is_tsv_) return append_escaped(text_, text);
    // Where a spreadsheet expects another delimiter, a formula could start after one.
    const bool could_split = style_.is_for_spreadsheet && is_text &&
                             text.find_first_of(",;\t") != std::string_view::npos;
    wants_quotes || could_split || needs_escapes(text) ? append_quoted(text_, text)
                                                       : void(text_ += text);
  }

  void append_value(const value::Column& column, std::size_t row, const value::Type& type) {
    if (column.is_missing(row))
      return void(text_ += type.is_string() || !style_.marks_only_text ? style_.missing : "");
    std::string shown = type.kind == value::Kind::text ? "" : value::to_text(column, row, type);
    if (type.is_number()) std::ranges::replace(shown, '.', style_.decimal_mark);
    const std::string_view text = type.kind == value::Kind::text ? column.string(row) : shown;
    const std::size_t start = text_.size();
    append_field(text, !type.is_number(), !text.empty() && text == style_.missing);
    if (is_tsv_ && !text.empty() && view(text_).substr(start) == style_.missing)
      throw base::Error{base::Fault::bad_value,
                        "{} is a value, so it cannot stand for a missing one", base::quote(text)};
  }

  /// A row of nothing starts with `""`, not to be taken for a blank line. So in TSV, where quotes
  /// are otherwise plain text, a row that looks like that already starts with a backslash.
  void mark_if_empty(std::size_t start) {
    const std::string_view line = view(text_).substr(start);
    const std::size_t content = line.size() - (fields_.size() - 1);
    if (content == 0) {
      text_.insert(start, "\"\"", 2);
    } else if (is_tsv_ && content == 2 && line.starts_with("\"\"")) {
      text_.insert(start, "\\", 1);
    }
  }

  std::vector<value::Field> fields_;
  Style style_;
  bool is_tsv_;
  char delimiter_;
};

class JsonWriter final : public BufferedWriter {
 public:
  JsonWriter(const Shape& shape, bool is_array, Write out)
      : BufferedWriter{std::move(out)},
        objects_{shape.fields, shape.first_json},
        is_array_{is_array} {}

  void write(const value::ColumnRefs& columns) override {
    for (std::size_t row = 0; row < columns.front()->size(); ++row) {
      if (is_array_) text_ += std::exchange(has_rows_, true) ? ",\n" : "[\n";
      objects_.append(text_, columns, row);
      if (!is_array_) text_ += '\n';
      end_row();
    }
  }

  void finish() override {
    if (is_array_) text_ += has_rows_ ? "\n]\n" : "[]\n";
    BufferedWriter::finish();
  }

 private:
  JsonObjects objects_;
  bool is_array_;
  bool has_rows_ = false;
};

}  // namespace

void BufferedWriter::end_row() {
  if (text_.size() >= kWriteBytes) BufferedWriter::finish();
}

void BufferedWriter::finish() {
  out_(view(text_));
  text_.clear();
}

void append_quoted(base::Bytes& out, std::string_view text, char quote) {
  out += quote;
  for (const char c : text) {
    if (c == quote) out += c;
    out += c;
  }
  out += quote;
}

void append_escaped(base::Bytes& out, std::string_view text) {
  static constexpr std::string_view kSpecial = "\t\n\r\\";
  for (const char c : text) {
    const std::size_t special = kSpecial.find(c);
    if (special != std::string_view::npos) out += '\\';
    out += special != std::string_view::npos ? "tnr\\"[special] : c;
  }
}

std::unique_ptr<RowWriter> make_row_writer(Format format, const Shape& shape, const Style& style,
                                           Write out) {
  if (format == Format::json)
    return std::make_unique<JsonWriter>(shape, style.is_array, std::move(out));
  return std::make_unique<DelimitedWriter>(shape, style, format == Format::tsv, std::move(out));
}

}  // namespace reliquary::exchange
