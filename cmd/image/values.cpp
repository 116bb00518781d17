#include "cmd/image/values.h"

#include <algorithm>

#include "base/utf8.h"
#include "exchange/json_text.h"
#include "exchange/row_writer.h"
#include "value/text_form.h"

namespace reliquary::image {

std::string parse_value(const value::Form& form, std::string_view text) {
  if (text.starts_with(kBytesMark)) {
    const auto bytes = base::from_hex(text.substr(kBytesMark.size()));
    if (bytes && bytes->size() == form.size) return *bytes;
    throw base::Error{base::Fault::bad_value, "{} needs {} hexadecimal digits after it", kBytesMark,
                      2 * form.size};
  }
  value::Column value{form.type().layout()};
  value::push_parsed(value, text, form.type(), value::Excess::refuse);
  std::string bytes(form.size, '\0');
  form.write(value, 0, bytes.data());
  return bytes;
}

Result::Result(std::string_view intrinsic, Condition condition, bool is_json) : is_json_{is_json} {
  const auto number = static_cast<int>(condition);
  out_ += is_json ? fmt::format(R"({{"call":"{}","condition":{})", intrinsic, number)
                  : fmt::format("{} {}", intrinsic, number);
  if (condition == Condition::ok) return;
  is_json ? start("meaning") : out_.push_back(' ');
  is_json ? add_text(meaning_of(condition))
          : void(out_ += fmt::format("({})", meaning_of(condition)));
}

void Result::start(std::string_view label) {
  if (!is_json_) return void(out_ += fmt::format(" {}=", label));
  if (!view(out_).ends_with('{')) out_ += ',';
  exchange::append_json_string(out_, label);
  out_ += ':';
}

void Result::add_text(std::string_view text) {
  is_json_ ? exchange::append_json_string(out_, text) : exchange::append_quoted(out_, text);
}

void Result::add(std::string_view label, std::int64_t number) {
  start(label);
  out_ += std::to_string(number);
}

void Result::add(const Facts& facts) {
  // After a count, each label has a list.
  const bool is_counted = facts.front().label == "count";
  std::vector<std::string_view> done{{}};
  for (const Fact& fact : facts) {
    if (std::ranges::count(done, fact.label) > 0) continue;
    start(done.emplace_back(fact.label));
    std::vector<std::int64_t> numbers;
    for (const Fact& each : facts) {
      if (each.label == fact.label) numbers.push_back(each.number);
    }
    const std::string list = fmt::format("{}", fmt::join(numbers, ","));
    const bool is_array = is_json_ && is_counted && &fact != &facts.front();
    fact.text.empty() ? void(out_ += is_array ? '[' + list + ']' : list) : add_text(fact.text);
  }
}

void Result::add_entry(const Opening& opening, std::size_t set) {
  const Root& root = opening.root();
  if (is_json_) out_ += R"(,"entry":{)";
  for (const std::size_t at : opening.list(set)) {
    const Field& field = root.sets[set].fields[at];
    for (std::size_t part = 0; const value::Form& form : root.forms_of(field)) {
      const std::string name = root.item_of(field).column_name(part++);
      const std::string_view bytes = form.in(opening.entry());
      value::Column value{form.type().layout()};
      form.read(bytes, value);
      const std::string text = value::to_text(value, 0, form.type());
      const bool is_plain =
          is_json_ || (base::printable(text) == text && !text.starts_with(kBytesMark));
      if (value.is_missing(0) || !is_plain) {
        if (is_json_) start(name);
        out_ += is_json_ ? fmt::format(R"({{"bytes":"{}"}})", base::to_hex(bytes))
                         : fmt::format(" {}{}{}", name, kBytesMark, base::to_hex(bytes));
        continue;
      }
      start(name);
      form.type().is_number() ? void(out_ += text) : add_text(text);
    }
  }
  if (is_json_) out_ += '}';
}

std::string Result::line() const { return std::string{view(out_)} + (is_json_ ? "}\n" : "\n"); }

}  // namespace reliquary::image
