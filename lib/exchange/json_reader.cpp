#include <algorithm>
#include <nlohmann/json.hpp>
#include <unordered_map>

#include "exchange/record_reader.h"

namespace reliquary::exchange {
namespace {

using base::Error;
using base::Fault;

/// The length of the object that `text` starts with, or nothing if `text` ends first. It only
/// matches quotes and brackets: the JSON library checks what they hold.
std::optional<std::size_t> measure_object(std::string_view text) {
  std::size_t depth = 0;
  bool in_string = false;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const char c = text[at];
    if (in_string) {
      if (c == '\\') ++at;
      if (c == '\n') return at + 1;  // Malformed, as the library will say.
      in_string = c != '"';
    } else if (c == '"') {
      in_string = true;
    } else if (c == '{' || c == '[') {
      ++depth;
    } else if ((c == '}' || c == ']') && --depth == 0) {
      return at + 1;
    }
  }
  return std::nullopt;
}

/// JSON Lines, or an array, of objects whose values are not nested.
class JsonReader final : public RecordReader, nlohmann::json_sax<nlohmann::json> {
 public:
  explicit JsonReader(Opened opened) : RecordReader{std::move(opened)} {}

  bool has_header() const override { return false; }

 private:
  /// The next character that is not a space, or nothing at the end.
  std::optional<char> peek() {
    for (;;) {
      at_ = std::min(text().find_first_not_of(" \t\r\n", at_), text().size());
      if (at_ < text().size()) return text()[at_];
      if (!read_more()) return std::nullopt;
    }
  }

  Error expected(std::string_view what) const {
    return Error{Fault::syntax, "expected {}", what}.at(place_at(at_));
  }

  /// Moves past the brackets and commas of an array, to the next object. False at the end.
  bool find_object() {
    for (;;) {
      const auto next = peek();
      if (!next && state_ == State::outside) return false;
      if (!next) throw expected("the ] that ends the array; is the file cut short?");
      if (next == '[' && state_ == State::outside) {
        state_ = State::opened;
      } else if (next == ']' && (state_ == State::opened || state_ == State::after_object)) {
        state_ = State::outside;
      } else if (state_ == State::after_object) {
        if (next != ',') throw expected("a comma or ]");
        state_ = State::after_comma;
      } else {
        if (next != '{') throw expected("a JSON object");
        if (state_ != State::outside) state_ = State::after_object;
        return true;
      }
      ++at_;
    }
  }

  std::optional<std::size_t> read_record() override {
    if (!find_object()) return std::nullopt;
    std::optional<std::size_t> length;
    while (!(length = measure_object(text().substr(at_))) && read_more()) {
    }
    const std::string_view object = text().substr(at_, length.value_or(std::string_view::npos));
    in_object_ = false;
    nlohmann::json::sax_parse(object, static_cast<json_sax*>(this));
    for (FileField& field : fields_) {
      if (field.text.size() == records()) field.text.push_missing();
    }
    return std::exchange(at_, at_ + object.size());
  }

  std::size_t offset_of(std::size_t record_start, std::size_t field) const override {
    if (field >= fields_.size()) return record_start;
    const std::string_view rest = text().substr(record_start);
    const std::size_t key =
        rest.substr(0, measure_object(rest).value_or(0)).find('"' + fields_[field].name + '"');
    return record_start + (key == std::string_view::npos ? 0 : key);
  }

  Error wrong_with_field(std::string_view what) const {
    return Error{Fault::bad_value, "{} {}", base::quote(fields_[field_].name), what}.at(
        place_at(offset_of(at_, field_)));
  }

  bool key(std::string& name) override {
    const auto [known, is_new] = positions_.try_emplace(name, fields_.size());
    field_ = known->second;
    if (is_new) {
      if (field_ == kMostFields)
        throw Error{Fault::limit, "a file may have at most {} fields", kMostFields}.at(
            place_at(at_));
      fields_.push_back({name});
      fields_.back().place = place_at(offset_of(at_, field_));
      while (fields_.back().text.size() < records()) fields_.back().text.push_missing();
    }
    if (fields_[field_].text.size() > records()) throw wrong_with_field("is in this object twice");
    return true;
  }

  bool add(std::string_view text, bool is_number) {
    FileField& field = fields_[field_];
    field.text.push(text);
    (is_number ? field.has_numbers : field.has_strings) = true;
    return true;
  }

  bool null() override {
    fields_[field_].text.push_missing();
    return true;
  }
  bool boolean(bool value) override { return add(value ? "true" : "false", false); }
  bool number_integer(std::int64_t value) override { return add(fmt::to_string(value), true); }
  bool number_unsigned(std::uint64_t value) override { return add(fmt::to_string(value), true); }
  bool number_float(double /*rounded*/, const std::string& exact) override {
    return add(exact, true);
  }
  bool string(std::string& value) override { return add(value, false); }
  bool binary(binary_t& /*value*/) override { return false; }
  bool start_object(std::size_t size) override {
    return std::exchange(in_object_, true) ? start_array(size) : true;
  }
  bool start_array(std::size_t /*size*/) override {
    throw wrong_with_field("holds an object or an array, and a column holds single values")
        .advise("flatten the file first, or turn the value into text with jq's tojson");
  }
  bool end_object() override { return true; }
  bool end_array() override { return true; }

  bool parse_error(std::size_t position, const std::string& /*token*/,
                   const nlohmann::json::exception& error) override {
    // The library's message starts with a code and a place of its own.
    std::string_view message = error.what();
    const std::size_t cause = message.find(" - ");
    message.remove_prefix(cause != std::string_view::npos ? cause + 3 : message.find("] ") + 2);
    throw Error{Fault::syntax, "this is not JSON: {}",
                message.substr(0, message.find("; last read"))}
        .at(place_at(std::min(at_ + position - 1, text().size())));
  }

  enum class State : std::uint8_t { outside, opened, after_object, after_comma };
  State state_ = State::outside;
  std::unordered_map<std::string, std::size_t> positions_;
  std::size_t field_ = 0;
  bool in_object_ = false;
};

}  // namespace

std::unique_ptr<RecordReader> read_json(Opened opened) {
  return std::make_unique<JsonReader>(std::move(opened));
}

}  // namespace reliquary::exchange
