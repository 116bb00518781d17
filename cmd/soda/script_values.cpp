#include "cmd/soda/script_values.h"

#include <algorithm>
#include <charconv>
#include <cmath>

#include "base/utf8.h"

namespace reliquary::soda {

using base::Error;
using base::Fault;
using value::Decimal;

std::string ScriptValues::Datum::shown() const {
  if (!number) return text;
  return decimals > 0 ? number->to_fixed(decimals) : number->to_string();
}

Word ScriptValues::Datum::whole() const {
  const auto word = number ? number->to_scaled(0) : std::nullopt;
  if (!word) throw Error{Fault::bad_value, "{} is not a whole number", base::quote(shown())};
  return *word;
}

const Variable* ScriptValues::find(const Token& name) const {
  const LocalData& it = program_.local_data;
  const auto found = std::ranges::find_if(it.variables, [&](const Variable& each) {
    return each.name == name.text ||
           (it.has_numbers && name.text == fmt::format("v{}", each.number));
  });
  return name.is_name() && found != it.variables.end() ? &*found : nullptr;
}

std::string ScriptValues::name_of(const Variable& variable) const {
  const auto other = variable.other_names.find(program_.source.language);
  return other != variable.other_names.end() ? other->second : variable.name;
}

std::pair<std::size_t, std::size_t> ScriptValues::elements_of(const Target& target) const {
  const std::size_t count = target.variable->type.count();
  if (!target.index) return {0, count};
  const Word index = target.index().whole();
  if (index >= 1 && std::cmp_less_equal(index, count)) return {index - 1, index};
  throw Error{Fault::bad_value, "{} has no element {}", name_of(*target.variable), index};
}

ScriptValues::Datum ScriptValues::get(const Variable& variable, std::size_t element) const {
  const Type& type = variable.type;
  if (type.kind == Kind::text) return {.text = std::string{variables_.text(variable, element)}};
  if (type.kind == Kind::bits)
    return {.text =
                fmt::format("{:03x}", fmt::join(variables_.bits(variable, element).value(), ""))};
  if (type.kind == Kind::real) return {Decimal::from_real(variables_.real(variable, element))};
  return {Decimal::from_scaled(variables_.word(variable, element), type.decimals()),
          type.decimals()};
}

void ScriptValues::set(const Variable& variable, std::size_t element, const Datum& datum) {
  const Type& type = variable.type;
  const auto unfit = [&] {
    return Error{Fault::bad_value, "{} does not fit {}, which is {}",
                 datum.number ? datum.shown() : base::quote(datum.text), name_of(variable),
                 Type{type.kind, type.size}.name()};
  };
  const std::string_view text = datum.text;
  if (datum.number.has_value() != (type.kind < Kind::text)) throw unfit();
  if (type.kind == Kind::text) {
    if (base::count_characters(text) > type.size || text.find('\0') != std::string_view::npos ||
        base::find_invalid_utf8(text) != std::string_view::npos)
      throw unfit();
    variables_.set(variable, element, text);
  } else if (type.kind == Kind::bits) {
    if (text.size() != 3 * type.size ||
        text.find_first_not_of("0123456789abcdefABCDEF") != std::string_view::npos)
      throw unfit().advise("it takes three hexadecimal digits for each of its bytes");
    Halfwords bits(type.size);
    for (std::size_t at = 0; at < bits.size(); ++at)
      std::from_chars(&text[3 * at], &text[3 * at] + 3, bits[at], 16);
    variables_.set(variable, element, bits);
  } else if (type.kind == Kind::real) {
    const std::string digits = datum.number.value().to_string();
    double real = 0;
    if (std::from_chars(digits.data(), digits.data() + digits.size(), real).ec != std::errc{})
      throw unfit();
    variables_.set(variable, element, real);
  } else {
    const auto word = datum.number.value().to_scaled(type.decimals());
    if (!word || !fits(*word, type.kind)) throw unfit();
    variables_.set(variable, element, *word);
  }
}

void ScriptValues::read(const Variable& variable, std::size_t element, const std::string& text) {
  if (text.empty()) return variables_.set_norm(variable, element);
  set(variable, element,
      {variable.type.kind < Kind::text ? Decimal::parse(base::trim(text)) : std::nullopt, 0, text});
  if (!variables_.is_in_spectrum(variable, element))
    throw Error{Fault::bad_value, "{} is outside the value spectrum of {}", base::quote(text),
                name_of(variable)};
}

void ScriptValues::give(const std::string& name, const std::string& text) {
  try {
    Line line{std::make_shared<base::SourceLine>(base::SourceLine{{}, 1, name})};
    line.check();
    const Variable* variable = find(line.take());
    if (variable == nullptr)
      throw Error{Fault::usage, "there is no such variable{}",
                  base::suggest(base::names_of(program_.local_data.variables), name)};
    Word element = 1;
    if (variable->type.elements > 0) {
      line.expect("(");
      element = line.integer("the index", 1, static_cast<Word>(variable->type.elements), 1);
      line.expect(")");
    }
    line.expect_end();
    read(*variable, static_cast<std::size_t>(element - 1), text);
  } catch (const Error& error) {
    throw Error{Fault::usage, "--param {}: {}", base::printable(name), error.what()};
  }
}

}  // namespace reliquary::soda
