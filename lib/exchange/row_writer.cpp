#include "exchange/row_writer.h"

#include <algorithm>

#include "base/names.h"
#include "exchange/json_text.h"
#include "value/text_form.h"

namespace reliquary::exchange {
namespace {

constexpr std::size_t kWriteBytes = std::size_t{64} << 10U;

/// It does not stop early, so that the compiler can test many bytes at once.
template <char... kSpecial>
bool has_any(std::string_view text) {
  unsigned char found = 0;
  for (const char c : text) found |= static_cast<unsigned char>(((c == kSpecial) | ...));
  return found != 0;
}

void append_quoted(base::Bytes& out, std::string_view text) {
  out += '"';
  for (const char c : text) {
    if (c == '"') out += c;
    out += c;
  }
  out += '"';
}

struct Csv {
  static constexpr char kDelimiter = ',';

  static bool is_plain(std::string_view text) { return !has_any<',', '"', '\n', '\r'>(text); }
  static void append(base::Bytes& out, std::string_view text) {
    if (!is_plain(text)) return append_quoted(out, text);
    out += text;
  }
  /// A reader guesses the delimiter from the header, so other candidates are quoted there.
  static void append_name(base::Bytes& out, std::string_view name) {
    if (has_any<';', '\t', '|'>(name) || base::trim(name) != name) return append_quoted(out, name);
    append(out, name);
  }
};

struct Tsv {
  static constexpr char kDelimiter = '\t';

  static bool is_plain(std::string_view text) { return !has_any<'\t', '\n', '\r', '\\'>(text); }
  static void append(base::Bytes& out, std::string_view text) {
    static constexpr std::string_view kSpecial = "\t\n\r\\";
    for (const char c : text) {
      const std::size_t special = kSpecial.find(c);
      if (special != std::string_view::npos) out += '\\';
      out += special != std::string_view::npos ? "tnr\\"[special] : c;
    }
  }
  static void append_name(base::Bytes& out, std::string_view name) { append(out, name); }
};

class BufferedWriter : public RowWriter {
 public:
  explicit BufferedWriter(base::OutputFile& out) : out_{out} {}

  void finish() final {
    out_.write(view(text_));
    text_.clear();
  }

 protected:
  void end_line() {
    text_ += '\n';
    if (text_.size() >= kWriteBytes) finish();
  }

  base::Bytes text_;

 private:
  base::OutputFile& out_;
};

template <class Dialect>
class DelimitedWriter final : public BufferedWriter {
 public:
  DelimitedWriter(const Shape& shape, bool header, base::OutputFile& out)
      : BufferedWriter{out}, fields_{shape.fields} {
    if (!header) return;
    for (const value::Field& field : fields_) {
      if (&field != &fields_.front()) text_ += Dialect::kDelimiter;
      Dialect::append_name(text_, field.name);
    }
    text_ += '\n';
  }

  void write(const value::ColumnRefs& columns) override {
    const std::size_t rows = columns.front()->size();
    // Most text needs no quoting, which one look at a whole column can show.
    std::vector<std::uint8_t> plain;
    for (std::size_t at = 0; at < columns.size(); ++at) {
      plain.push_back(fields_[at].type.kind != value::Kind::text ||
                      Dialect::is_plain(columns[at]->strings(0, rows)));
    }
    for (std::size_t row = 0; row < rows; ++row) {
      const std::size_t start = text_.size();
      for (std::size_t at = 0; at < columns.size(); ++at) {
        if (at > 0) text_ += Dialect::kDelimiter;
        if (plain[at] != 0) {
          value::append_text(text_, *columns[at], row, fields_[at].type);
        } else {
          Dialect::append(text_, columns[at]->string(row));
        }
      }
      mark_if_empty(start);
      end_line();
    }
  }

 private:
  /// A row of nothing starts with `""`, not to be taken for a blank line. So in TSV, where quotes
  /// are otherwise plain text, a row that looks like that already starts with a backslash.
  void mark_if_empty(std::size_t start) {
    const std::string_view line = view(text_).substr(start);
    const std::size_t content = line.size() - (fields_.size() - 1);
    if (content == 0) {
      text_.insert(start, "\"\"", 2);
    } else if (Dialect::kDelimiter == '\t' && content == 2 && line.starts_with("\"\"")) {
      text_.insert(start, "\\", 1);
    }
  }

  std::vector<value::Field> fields_;
};

class JsonWriter final : public BufferedWriter {
 public:
  JsonWriter(const Shape& shape, base::OutputFile& out)
      : BufferedWriter{out}, objects_{shape.fields, shape.first_json} {}

  void write(const value::ColumnRefs& columns) override {
    for (std::size_t row = 0; row < columns.front()->size(); ++row) {
      objects_.append(text_, columns, row);
      end_line();
    }
  }

 private:
  JsonObjects objects_;
};

}  // namespace

std::unique_ptr<RowWriter> make_row_writer(Format format, const Shape& shape, bool header,
                                           base::OutputFile& out) {
  if (format == Format::csv) return std::make_unique<DelimitedWriter<Csv>>(shape, header, out);
  if (format == Format::tsv) return std::make_unique<DelimitedWriter<Tsv>>(shape, header, out);
  return std::make_unique<JsonWriter>(shape, out);
}

}  // namespace reliquary::exchange
