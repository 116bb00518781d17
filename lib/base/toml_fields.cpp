#include "base/toml_fields.h"

#define TOML_ENABLE_FORMATTERS 0
#include <toml++/toml.h>

#include "base/utf8.h"

namespace reliquary::base {
namespace {

Place place_of(toml::source_position position, std::string_view text, const std::string& name) {
  for (auto line = position.line; line > 1; --line) {
    text.remove_prefix(std::min(text.find('\n'), text.size() - 1) + 1);
  }
  text = text.substr(0, text.find_first_of("\r\n"));
  return {std::make_shared<SourceLine>(SourceLine{name, position.line, std::string{text}}),
          first_characters(text, position.column - 1).size()};
}

}  // namespace

TomlFields::TomlFields(std::string_view text, std::string name) : name_{std::move(name)} {
  try {
    for (const auto& [key, node] : toml::parse(text)) {
      Field& field = fields_[std::string{key.str()}];
      field.place = place_of(key.source().begin, text, name_);
      if (const auto* number = node.as_integer()) field.value = number->get();
      if (const auto* boolean = node.as_boolean()) field.value = boolean->get();
      if (const auto* string = node.as_string()) field.value = string->get();
    }
  } catch (const toml::parse_error& error) {
    throw Error{Fault::syntax, "{}", error.description()}.at(
        place_of(error.source().begin, text, name_));
  }
}

const TomlFields::Field& TomlFields::field(std::string_view key) const {
  const auto found = fields_.find(key);
  if (found == fields_.end()) throw Error{Fault::syntax, "{} lacks the key {}", name_, quote(key)};
  return found->second;
}

Error TomlFields::wrong(std::string_view key, std::string_view wanted) const {
  return Error{Fault::syntax, "{} must be {}", key, wanted}.at(field(key).place);
}

std::uint64_t TomlFields::number(std::string_view key) const {
  const auto* value = std::get_if<std::int64_t>(&field(key).value);
  if (value == nullptr || *value < 0) throw wrong(key, "a whole number");
  return static_cast<std::uint64_t>(*value);
}

bool TomlFields::boolean(std::string_view key) const {
  const auto* value = std::get_if<bool>(&field(key).value);
  if (value == nullptr) throw wrong(key, "true or false");
  return *value;
}

const std::string& TomlFields::text(std::string_view key) const {
  const auto* value = std::get_if<std::string>(&field(key).value);
  if (value == nullptr) throw wrong(key, "a string");
  return *value;
}

void TomlFields::allow_only(const Names& keys) const {
  for (const auto& [key, found] : fields_) {
    if (std::ranges::find(keys, key) == keys.end()) {
      throw Error{Fault::syntax, "unknown key {}{}", quote(key), suggest(keys, key)}.at(
          found.place);
    }
  }
}

}  // namespace reliquary::base
