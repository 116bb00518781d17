#include "soda/types.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "base/names.h"
#include "value/number.h"

namespace reliquary::soda {

std::string Type::name() const {
  constexpr std::array<std::string_view, 12> kNames{"byte",  "word", "long", "date",
                                                    "recno", "real", "text", "bits",
                                                    "group", "rpg",  "mref", "dref"};
  std::string text{kNames[static_cast<std::size_t>(kind)]};
  if (kind == Kind::rpg) return fmt::format("rpg({})", size);
  if (size > 0 && kind != Kind::group) text += fmt::format(".{}", size);
  return elements > 0 ? fmt::format("{}({})", text, elements) : text;
}

value::Bounds range_of(Kind kind) {
  if (kind == Kind::byte) return {0, (1 << 12) - 1};
  const Word end = Word{1} << (kind == Kind::long_word ? 47U : 23U);
  return {-end, end - 1};
}

double Value::real() const {
  return static_cast<double>(digits) / static_cast<double>(value::power_of_ten(decimals));
}

Word Value::scaled(int wanted) const {
  const auto [least, greatest] = range_of(Kind::long_word);
  return static_cast<Word>(std::clamp<value::Int128>(
      value::Int128{digits} * value::power_of_ten(wanted - decimals), least - 1, greatest + 1));
}

bool Value::is_same(const Value& other) const {
  return digits == other.digits && decimals == other.decimals && text == other.text;
}

char main_type_of(const Type& type) {
  if (type.kind == Kind::text) return 't';
  if (type.kind == Kind::real) return 'r';
  return type.is_number() ? 'n' : '\0';
}

std::string fold(std::string_view name) {
  // Some systems save å as a and a ring.
  constexpr std::array<std::pair<std::string_view, std::string_view>, 4> kLetters{
      {{"Æ", "æ"}, {"Ø", "ø"}, {"Å", "å"}, {"a\u030A", "å"}}};
  const std::string lower = base::lower_case(name);
  std::string folded;
  for (std::string_view rest = lower; !rest.empty();) {
    const auto* const letter =
        std::ranges::find_if(kLetters, [&](const auto& it) { return rest.starts_with(it.first); });
    folded += letter != kLetters.end() ? letter->second : rest.substr(0, 1);
    rest.remove_prefix(letter != kLetters.end() ? letter->first.size() : 1);
  }
  return folded;
}

}  // namespace reliquary::soda
