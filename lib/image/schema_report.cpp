#include <fmt/format.h>

#include <algorithm>

#include "image/schema.h"

namespace reliquary::image {
namespace {

std::string list_of(const std::bitset<kClasses>& classes) {
  std::vector<std::size_t> numbers;
  for (std::size_t number = 0; number < classes.size(); ++number) {
    if (classes[number]) numbers.push_back(number);
  }
  return fmt::format("{}", fmt::join(numbers, ","));
}

std::string source_of(const std::optional<ClassLists>& lists) {
  return lists ? fmt::format(" ({}/{})", list_of(lists->readers), list_of(lists->writers)) : "";
}

std::string source_of_field(const Root& root, const Set& set, std::size_t field) {
  const auto name = [&](std::size_t at) { return root.item_of(set.fields[at]).name; };
  if (set.is_master() && field == set.key)
    return fmt::format("{}({})", name(field), set.path_count);
  const auto at = set.path_of(field);
  if (!at) return name(field);
  const Path& path = set.paths[*at];
  return fmt::format("{}({}{}{})", name(field), *at == set.primary ? "!" : "",
                     root.sets[path.master].name,
                     path.sort_field ? fmt::format("({})", name(*path.sort_field)) : "");
}

std::string source_of(const Root& root, const Set& set) {
  const std::string_view master = set.kind == Set::Kind::manual ? "MANUAL" : "AUTOMATIC";
  std::string out =
      fmt::format("\nNAME:     {}, {}{}{}{};\nENTRY:    ", set.name,
                  set.is_master() ? master : "DETAIL", set.is_indexed ? " /INDEXED" : "",
                  source_of(set.classes), set.device.empty() ? "" : ", " + set.device);
  for (std::size_t field = 0; field < set.fields.size(); ++field)
    out += (field > 0 ? ",\n          " : "") + source_of_field(root, set, field);
  out += fmt::format(";\nCAPACITY: {}", set.capacity);
  if (set.blocking != 0) out += fmt::format("({})", set.blocking);
  if (set.initial != 0 || set.increment != 0) out += fmt::format(", {}", set.initial);
  if (set.increment != 0)
    out += fmt::format(", {}{}", set.increment, set.is_increment_percent ? "%" : "");
  return out + ";\n";
}

}  // namespace

std::string to_source(const Root& root, const std::vector<int>& classes_with_passwords) {
  std::string out;
  if (root.block_max != Root::kUsualBlockMax)
    out += fmt::format("$CONTROL BLOCKMAX={}\n", root.block_max);
  if (root.is_jumbo) out += "$CONTROL JUMBO\n";
  if (root.allows_odd_packed) out += "$CONTROL ODDPALLOWED\n";
  out += "BEGIN DATA BASE " + root.name;
  if (root.language != 0) out += fmt::format(", LANGUAGE: {}", languages()[root.language].name);
  out += ";\n\nPASSWORDS:\n";
  for (const int user_class : classes_with_passwords)
    out += fmt::format("  {};  << has a password, which cannot be shown >>\n", user_class);
  out += "\nITEMS:\n";
  for (const Item& item : root.items)
    out +=
        fmt::format("  {:17} {}{};\n", item.name + ',', item.type_name(), source_of(item.classes));
  out += "\nSETS:\n";
  for (const Set& set : root.sets) out += source_of(root, set);
  return out + "\nEND.\n";
}

std::string summary_table(const Root& root) {
  static constexpr std::string_view kRow =
      "{:16}  {:4}  {:>3}  {:>2}  {:>5}  {:>4}  {:>10}  {:>3}  {:>5}\n";
  std::string out =
      fmt::format(kRow, "DATA SET", "TYPE", "FLD", "PT", "ENTR", "MED", "MAXIMUM", "BLK", "BLK");
  out += fmt::format(kRow, "NAME", "", "CNT", "CT", "LNGTH", "REC", "CAPACITY", "FAC", "LGTH");
  for (const Set& set : root.sets) {
    const std::int64_t factor = root.blocking_of(set);
    out += fmt::format(kRow, set.name,
                       static_cast<char>(set.kind) + std::string{set.is_indexed ? "i" : ""},
                       set.fields.size(), set.path_count, set.entry_size() / 2, set.media_length(),
                       set.capacity, factor, set.block_length(factor));
  }
  return out + fmt::format("\nITEM NAME COUNT: {}    DATA SET COUNT: {}\n", root.items.size(),
                           root.sets.size());
}

std::vector<std::string> unreferenced_items(const Root& root) {
  std::vector<std::string> names;
  for (std::size_t item = 0; item < root.items.size(); ++item) {
    if (std::ranges::none_of(root.sets,
                             [&](const Set& it) { return it.field_of(item).has_value(); }))
      names.push_back(root.items[item].name);
  }
  return names;
}

}  // namespace reliquary::image
