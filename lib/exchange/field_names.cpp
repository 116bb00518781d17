#include "exchange/field_names.h"

#include <clocale>
#include <cwctype>
#include <set>

#include "base/recoder.h"
#include "base/utf8.h"

namespace reliquary::exchange {
namespace {

using base::Error;
using base::Fault;

std::string letters_of(std::string_view name) {
  base::Bytes letters;
  while (!name.empty()) {
    const char32_t character = base::take_character(name);
    const auto ascii = static_cast<char>(character);
    if (character >= 0x80) {
      static const locale_t unicode = ::newlocale(LC_CTYPE_MASK, "C.UTF-8", nullptr);
      if (character == U'\u00A0' || character == U'\uFEFF') continue;
      base::append_character(letters,
                             unicode != nullptr ? ::towlower_l(character, unicode) : character);
    } else if (std::string_view{" \t\r\n_-.:"}.find(ascii) == std::string_view::npos) {
      letters += ascii;
    }
  }
  return base::lower_case(view(letters));
}

}  // namespace

NameFinder::NameFinder(base::Names names) : names_{std::move(names)} {
  for (std::size_t at = 0; at < names_.size(); ++at)
    by_letters_.emplace(letters_of(names_[at]), at);
}

std::optional<std::size_t> NameFinder::find(std::string_view wanted) const {
  base::Names alike;
  std::vector<std::size_t> positions;
  for (auto [it, end] = by_letters_.equal_range(letters_of(wanted)); it != end; ++it) {
    alike.push_back(names_[it->second]);
    positions.push_back(it->second);
  }
  const auto found =
      alike.size() == 1 ? std::optional<std::size_t>{0} : base::find_name(alike, wanted);
  return found ? std::optional{positions[*found]} : std::nullopt;
}

std::vector<std::optional<std::string>> FieldChoice::columns_for(
    const std::vector<FileField>& fields) const {
  std::vector<std::optional<std::string>> columns;
  for (const FileField& field : fields) {
    if (base::find_invalid_utf8(field.name) != std::string_view::npos) {
      throw Error{Fault::bad_value, "{} is not UTF-8 text", base::quote(field.name)}
          .at(field.place)
          .advise(encoding_advice(field.name));
    }
    columns.push_back(field.name.empty() || (field.name == kReasonField && columns.empty())
                          ? std::nullopt
                          : std::optional{field.name});
  }
  const NameFinder finder{base::names_of(fields)};
  std::set<std::size_t> chosen;
  const auto choose = [&](const std::string& name, const std::optional<std::string>& column) {
    const auto found = finder.find(name);
    for (std::size_t at = 0; at < fields.size(); ++at) {
      if (found != at && fields[at].name != name) continue;
      if (!chosen.insert(at).second)
        throw Error{Fault::usage, "--map and --ignore name the field {} more than once",
                    base::quote(fields[at].name)};
      columns[at] = column;
    }
  };
  for (const std::string& name : ignored) choose(name, std::nullopt);
  for (const auto& [name, column] : renames) choose(name, column);
  return columns;
}

void FieldChoice::check_all_exist(const std::vector<FileField>& fields) const {
  const base::Names names = base::names_of(fields);
  const auto check = [&, finder = NameFinder{names}](const std::string& name) {
    if (!finder.find(name))
      throw Error{Fault::not_found, "the file has no field {}{}", base::quote(name),
                  base::suggest(names, name)};
  };
  std::ranges::for_each(ignored, check);
  for (const auto& [name, column] : renames) check(name);
}

std::string encoding_advice(std::string_view text) {
  constexpr std::size_t kReach = 12;
  const std::size_t bad = std::min(base::find_invalid_utf8(text), text.size());
  if (const std::string_view before = text.substr(0, bad);
      base::count_characters(before) < before.size())
    return "what is before the bad byte is UTF-8, so the file seems to be damaged, or to mix "
           "encodings";
  text = text.substr(bad - std::min(bad, kReach), 2 * kReach);
  std::vector<std::string> choices;
  std::set<std::string> seen;
  const bool is_mostly_high =
      2 * std::ranges::count_if(text, [](char c) { return c < 0 || c == '@'; }) > std::ssize(text);
  for (const char* encoding :
       {"WINDOWS-1252", "WINDOWS-1250", "WINDOWS-1251", "CP850", "MACINTOSH", "IBM037"}) {
    if (base::is_ebcdic(encoding) && !is_mostly_high) continue;
    if (const auto read = base::Recoder::from(encoding).whole(text);
        read && seen.insert(*read).second)
      choices.push_back(fmt::format("{} for {}", encoding, base::quote(*read)));
  }
  return fmt::format("name the file's encoding: --encoding {}", fmt::join(choices, ", "));
}

}  // namespace reliquary::exchange
