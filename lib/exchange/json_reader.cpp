#include <algorithm>
#include <nlohmann/json.hpp>
#include <unordered_map>

#include "base/utf8.h"
#include "exchange/field_names.h"
#include "exchange/json_text.h"
#include "exchange/text_reader.h"

namespace reliquary::exchange {
namespace {

using base::Error;
using base::Fault;
/// The library refuses a number that its float cannot hold, though only the digits are used here.
using Json = nlohmann::basic_json<std::map, std::vector, std::string, bool, std::int64_t,
                                  std::uint64_t, long double>;

constexpr std::size_t kSearchReach = 4096;

/// The length of the object that `text` starts with, or nothing if `text` ends first. It only
/// matches quotes and brackets: the JSON library checks what they hold. If the file `has_lines`,
/// one that starts with a brace starts another object.
std::optional<std::size_t> measure_object(std::string_view text, bool has_lines) {
  std::size_t depth = 0;
  bool in_string = false;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const char c = text[at];
    if (has_lines && c == '\n' && (in_string || text.substr(at).starts_with("\n{"))) return at;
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

/// JSON Lines, or an array, of objects. A value that is an object or an array is read as its JSON.
class JsonReader final : public TextReader, nlohmann::json_sax<Json> {
 public:
  explicit JsonReader(Opened opened) : TextReader{std::move(opened)} {
    guesses_.push_back({"format", "json", "--format"});
  }

  bool adds_fields() const override { return true; }
  std::string rejects_header() const override { return {}; }

  std::string rejected(std::string_view reason, std::string_view record) const override {
    base::Bytes quoted;
    append_json_string(quoted, reason);
    const bool is_empty = record.find_first_not_of("{} \t\r\n") == std::string_view::npos;
    return fmt::format("{{\"{}\":{}{}{}\n", kReasonField, view(quoted), is_empty ? "" : ",",
                       record.substr(1));
  }

 private:
  /// The next character that is not a space, or nothing at the end.
  std::optional<char> peek() {
    for (;;) {
      at_ = std::min(text().find_first_not_of(" \t\r\n", at_), text().size());
      if (at_ < text().size()) return text()[at_];
      forget_blank_lines();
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

  bool read_record() override {
    if (!find_object()) return false;
    std::optional<std::size_t> length;
    while (!(length = measure_object(text().substr(at_), has_lines_)) && read_more()) {
    }
    object_ = text().substr(at_, length.value_or(std::string_view::npos));
    object_ = object_.substr(0, object_.find_last_not_of("\r\n") + 1);
    depth_ = 0;
    searched_ = 0;
    flaw_.reset();
    Json::sax_parse(object_, static_cast<json_sax*>(this));
    has_lines_ = state_ == State::outside && object_.find('\n') == std::string_view::npos;
    if (flaw_) batch_.spoil(flaw_->place, flaw_->error);
    batch_.end_record(at_, at_ + object_.size());
    at_ += object_.size();
    if (std::exchange(is_first_, false) && wrapped_ && state_ == State::outside && !peek()) {
      throw Error{Fault::bad_value, "the file is one object, and its rows seem to be inside {}",
                  base::quote(*wrapped_)}
          .advise(fmt::format("take them out with jq '.[{}]'; or if it is one row, put it in [ ]",
                              base::quote(*wrapped_)));
    }
    return true;
  }

  /// Starts a part of a nested value.
  base::Bytes& nested() {
    base::Bytes& out = batch_.decoded;
    if (std::string_view{"[{:"}.find(view(out).back()) == std::string_view::npos) out += ',';
    return out;
  }

  bool key(std::string& name) override {
    if (depth_ > 1) {
      append_json_string(nested(), name);
      batch_.decoded += ':';
      return true;
    }
    // The library gives no places. A name with escapes in it is not found, and takes the last one.
    if (const std::size_t found = object_.substr(searched_, kSearchReach).find('"' + name + '"');
        found != std::string_view::npos)
      searched_ += found;
    const std::size_t place = at_ + searched_;
    const auto [known, is_new] = positions_.try_emplace(name, fields_.size());
    field_ = known->second;
    if (is_new) {
      if (field_ == kMostFields)
        throw Error{Fault::limit, "a file may have at most {} fields", kMostFields}.at(
            place_at(at_));
      fields_.push_back({name, place_of_new_field(place)});
      batch_.cells.emplace_back().fill_to(batch_.size(), {});
    }
    if (batch_.cells[field_].size() > batch_.size() && !flaw_)
      flaw_ = {0, place, {Fault::bad_value, "{} is in this object twice", base::quote(name)}};
    value_start_ = batch_.decoded.size();
    return true;
  }

  /// Fields that are named on one line share it, since it may be the whole file.
  base::Place place_of_new_field(std::size_t offset) {
    const bool is_on_last_line =
        last_named_ && batch_.before == named_before_ && offset >= named_at_ &&
        last_named_.offset + offset - named_at_ < last_named_.line->text.size();
    last_named_ = is_on_last_line
                      ? base::Place{last_named_.line, last_named_.offset + offset - named_at_}
                      : place_at(offset);
    named_before_ = batch_.before;
    named_at_ = offset;
    return last_named_;
  }

  bool end_value(Cell::Kind kind) {
    batch_.cells[field_].push_back(batch_.decoded_cell(at_ + searched_, value_start_, kind));
    return true;
  }

  bool add(std::string_view json, Cell::Kind kind) {
    if (depth_ > 1) return nested() += json, true;
    if (kind != Cell::Kind::missing) batch_.decoded += json;
    return end_value(kind);
  }

  bool open(char bracket) {
    if (bracket == '{' && depth_ == 2 && batch_.decoded.size() == value_start_ + 1 && is_first_)
      wrapped_ = fields_[field_].name;
    if (++depth_ > 1) (depth_ == 2 ? batch_.decoded : nested()) += bracket;
    return true;
  }

  bool close(char bracket) {
    if (--depth_ > 0) batch_.decoded += bracket;
    return depth_ != 1 || end_value(Cell::Kind::string);
  }

  bool null() override { return add("null", Cell::Kind::missing); }
  bool boolean(bool value) override { return add(value ? "true" : "false", Cell::Kind::string); }
  bool number_integer(std::int64_t value) override {
    return add(fmt::to_string(value), Cell::Kind::number);
  }
  bool number_unsigned(std::uint64_t value) override {
    return add(fmt::to_string(value), Cell::Kind::number);
  }
  bool number_float(long double /*rounded*/, const std::string& exact) override {
    return add(exact, Cell::Kind::number);
  }
  bool string(std::string& value) override {
    return depth_ > 1 ? (append_json_string(nested(), value), true)
                      : add(value, Cell::Kind::string);
  }
  bool binary(binary_t& /*value*/) override { return false; }
  bool start_object(std::size_t /*size*/) override { return open('{'); }
  bool start_array(std::size_t /*size*/) override { return open('['); }
  bool end_object() override { return close('}'); }
  bool end_array() override { return close(']'); }

  bool parse_error(std::size_t position, const std::string& /*token*/,
                   const Json::exception& error) override {
    // The library's message starts with a code and a place of its own.
    std::string_view message = error.what();
    const std::size_t cause = message.find(" - ");
    message.remove_prefix(cause != std::string_view::npos ? cause + 3 : message.find("] ") + 2);
    Error malformed{Fault::syntax, "this is not JSON: {}",
                    message.substr(0, message.find("; last read"))};
    const std::size_t place = std::min(at_ + position - 1, text().size());
    if (base::find_invalid_utf8(object_) != std::string_view::npos)
      throw Error{Fault::bad_value, "this is not UTF-8 text"}
          .at(place_at(place))
          .advise(encoding_advice(object_));
    // Only where each object has a line of its own is it certain where the next one starts.
    if (state_ != State::outside || object_.find('\n') != std::string_view::npos ||
        (!has_lines_ && !object_.ends_with('}')))
      throw malformed.at(place_at(place));
    flaw_ = {0, place, malformed};
    return false;
  }

  enum class State : std::uint8_t { outside, opened, after_object, after_comma };
  State state_ = State::outside;
  std::unordered_map<std::string, std::size_t> positions_;
  std::size_t field_ = 0;
  std::string_view object_;
  std::size_t depth_ = 0;
  std::size_t searched_ = 0;     ///< Where in the object the field was named.
  std::size_t value_start_ = 0;  ///< In the batch's decoded text.
  std::optional<Flaw> flaw_;
  bool has_lines_ = name().ends_with(".jsonl") || name().ends_with(".ndjson");
  bool is_first_ = true;
  std::optional<std::string> wrapped_;  ///< A field of the first object that lists objects.
  base::Place last_named_;
  std::size_t named_before_ = 0;
  std::size_t named_at_ = 0;
};

}  // namespace

std::unique_ptr<RecordReader> read_json(Opened opened) {
  return std::make_unique<JsonReader>(std::move(opened));
}

}  // namespace reliquary::exchange
