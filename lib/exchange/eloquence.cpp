#include "exchange/eloquence.h"

#include "base/names.h"
#include "base/utf8.h"
#include "exchange/format.h"
#include "table/spelling.h"
#include "value/charset.h"
#include "value/text_form.h"

namespace reliquary::exchange {
namespace {

using base::Error;
using base::Fault;
using value::Form;

bool has_sign_codes(const Form& form) {
  return form.kind >= Form::Kind::zoned && !form.is_string();
}

/// A number, in which `+2` is signed and `2` is not.
void write_number(const Form& form, std::string_view text, char* bytes) {
  value::Column number{form.type().layout()};
  const bool is_real = form.kind == Form::Kind::ieee || form.kind == Form::Kind::hp_real;
  value::push_parsed(number, text.empty() ? "0" : text, form.type(),
                     is_real ? value::Excess::drop : value::Excess::refuse);
  form.write(number, 0, bytes);
  if (!has_sign_codes(form)) return;
  char& last = bytes[form.size - 1];
  const bool is_signed = text.starts_with('+') || text.starts_with('-');
  if (form.kind == Form::Kind::packed) {
    last = static_cast<char>((last & '\xF0') | (!is_signed ? 0xF : (text[0] == '-' ? 0xD : 0xC)));
  } else if (is_signed && base::is_digit(last)) {
    last = (text[0] == '-' ? value::kNegativeLetters
                           : value::kPositiveLetters)[static_cast<std::size_t>(last - '0')];
  }
}

/// Nothing if no number would be read back as these bytes.
std::optional<std::string> number_in(const Form& form, std::string_view bytes) {
  value::Column number{form.type().layout()};
  if (!form.read(bytes, number) || number.is_missing(0)) return std::nullopt;
  const std::string text = value::to_text(number, 0, form.type());
  if (form.is_one_to_one()) return text;
  std::string again(form.size, '\0');
  for (const char* sign : {"", "+", "-"}) {
    write_number(form, sign + text, again.data());
    if (again == bytes) return sign + text;
    if (text.starts_with('-')) break;
  }
  return std::nullopt;
}

void append_string(base::Bytes& out, std::string_view bytes) {
  out += '"';
  for (const char byte : bytes) {
    if (byte == '"' || byte == '\\') out += '\\';
    byte >= ' ' && byte <= '~'
        ? void(out += byte)
        : void(out += fmt::format("\\{:03o}", static_cast<unsigned char>(byte)));
  }
  out += '"';
}

class EloquenceReader final : public TextReader {
 public:
  EloquenceReader(Opened opened, bool is_unicode, std::vector<Form> forms,
                  std::vector<value::Field> columns)
      : TextReader{std::move(opened)},
        forms_{std::move(forms)},
        columns_{std::move(columns)},
        is_unicode_{is_unicode} {
    if (!is_unicode) guesses_.back().value = "the database's own";
    guesses_.push_back({"format", "eloquence", "--format"});
    fields_.push_back({std::string{table::kRecordField}});
  }

  std::string rejects_header() const override { return {}; }
  std::string rejected(std::string_view reason, std::string_view record) const override {
    return fmt::format("# {}\n{}\n", base::printable(reason), record);
  }

 private:
  bool read_record() override {
    for (;;) {
      forget_blank_lines();
      std::size_t end = text().find_first_of("\r\n", at_);
      if (end == std::string_view::npos && read_more()) continue;
      if (at_ == text().size()) return false;
      end = std::min(end, text().size());
      const std::size_t start = std::exchange(at_, std::min(end + 1, text().size()));
      rest_ = base::trim(text().substr(start, end - start));
      if (rest_.empty() || rest_.starts_with('#') || rest_ == "\x1A") continue;
      try {
        const std::size_t first = batch_.decoded.size();
        batch_.decoded += base::to_hex(read_fields());
        batch_.cells[0].push_back(batch_.decoded_cell(start, first, Cell::Kind::string));
      } catch (const Error& error) {
        batch_.spoil(static_cast<std::size_t>(field_ - text().data()), error);
      }
      batch_.end_record(start, end);
      return true;
    }
  }

  std::string read_fields() {
    std::string record(forms_.back().offset + forms_.back().size, ' ');
    for (std::size_t at = 0; at < forms_.size(); ++at) {
      try {
        read_field(forms_[at], &record[forms_[at].offset]);
      } catch (Error& error) {
        throw error.within(columns_[at].name);
      }
    }
    field_ = rest_.data();
    if (!rest_.empty())
      throw Error{Fault::bad_value, "the set has only {}", base::count_of(forms_.size(), "field")};
    return record;
  }

  void read_field(const Form& form, char* bytes) {
    field_ = rest_.data();
    const bool is_quoted = rest_.starts_with('"');
    const std::string given =
        is_quoted ? read_string(form) : std::string{base::trim(rest_.substr(0, rest_.find(',')))};
    rest_ = is_quoted ? base::trim(rest_) : rest_.substr(std::min(rest_.find(','), rest_.size()));
    if (!rest_.empty() && !rest_.starts_with(','))
      throw Error{Fault::syntax, "a comma must follow the closing quote"};
    rest_ = base::trim(rest_.substr(rest_.empty() ? 0 : 1));

    const bool is_text = form.kind == Form::Kind::text;
    if (!is_text && !is_quoted && !form.is_string()) return write_number(form, given, bytes);
    if (is_text ? value::significant(given, ' ').size() > form.size : given.size() != form.size)
      throw Error{Fault::bad_value, "{} {} the item's {}", base::quote(given),
                  is_text ? "is longer than" : "is neither a number nor",
                  base::count_of(form.size, "byte")};
    given.copy(bytes, form.size);
  }

  std::string read_string(const Form& form) {
    std::string bytes;
    for (rest_.remove_prefix(1); !rest_.starts_with('"');) {
      const bool is_escaped = rest_.starts_with('\\');
      rest_.remove_prefix(is_escaped ? 1 : 0);
      if (rest_.empty()) throw Error{Fault::syntax, "this quote is never closed"};
      const std::string_view octal =
          rest_.substr(0, std::min<std::size_t>(rest_.find_first_not_of("01234567"), 3));
      if (is_escaped && !octal.empty()) {
        const unsigned long code = std::stoul(std::string{octal}, nullptr, 8);
        if (code > 0xFF) throw Error{Fault::bad_value, "\\{} is more than a byte", octal};
        bytes += static_cast<char>(code);
        rest_.remove_prefix(octal.size());
        continue;
      }
      const std::string_view character =
          is_unicode_ ? base::first_characters(rest_, 1) : rest_.substr(0, 1);
      const auto encoded = is_unicode_ && form.kind == Form::Kind::text
                               ? value::encode_text(character, form.charset)
                               : std::string{character};
      if (!encoded)
        throw Error{Fault::bad_value, "{} is not in {}", base::quote(character), form.charset};
      bytes += *encoded;
      rest_.remove_prefix(character.size());
    }
    rest_.remove_prefix(1);
    return bytes;
  }

  std::vector<Form> forms_;
  std::vector<value::Field> columns_;
  bool is_unicode_;
  std::string_view rest_;  ///< Of the line.
  const char* field_ = nullptr;
};

}  // namespace

bool is_eloquence_file(const base::Path& file) {
  return base::equal_ignoring_case(without_compression(file).extension().native(), ".exp");
}

std::string set_number_in(const base::Path& file) {
  const std::string suffix = without_compression(file).stem().extension();
  if (suffix.size() > 1 && suffix.find_first_not_of("0123456789", 1) == std::string::npos)
    return suffix.substr(1);
  throw Error{Fault::bad_value, "{} is not named BASE.NN.exp, so its set is not known",
              file.native()};
}

void require_records(const table::Table& table) {
  if (table.forms.empty())
    throw Error{Fault::usage, "that format is only for data sets of IMAGE, and {} is not one",
                table.name};
}

std::unique_ptr<RecordReader> read_eloquence(Opened opened, std::vector<Form> forms,
                                             std::vector<value::Field> columns) {
  const bool is_unicode = opened.input.is_marked();
  return std::make_unique<EloquenceReader>(std::move(opened), is_unicode, std::move(forms),
                                           std::move(columns));
}

void append_eloquence(base::Bytes& out, std::span<const Form> forms, std::string_view record) {
  for (const Form& form : forms) {
    if (form.offset > 0) out += ',';
    const std::string_view bytes = form.in(record);
    const auto number = form.is_string() ? std::nullopt : number_in(form, bytes);
    number ? void(out += *number)
           : append_string(out,
                           form.kind == Form::Kind::text ? value::significant(bytes, ' ') : bytes);
  }
  out += '\n';
}

}  // namespace reliquary::exchange
