#include "soda/listing.h"

#include <algorithm>

#include "base/utf8.h"

namespace reliquary::soda {
namespace {

constexpr std::size_t kRemarkColumn = 50;

void pad(std::string& text, std::size_t column) {
  text.resize(text.find_last_not_of(" \t") + 1);
  text.append(std::max(column, base::count_characters(text) + 1) - base::count_characters(text),
              ' ');
}

std::string edit(const ListedLine& line) {
  const std::string_view source = line.source->text;
  std::string text(line.indent, ' ');
  std::size_t from = std::min(source.find_first_not_of(" \t"), source.size());
  for (const auto& [offset, column] : line.tabs) {
    if (offset <= from) continue;
    text += source.substr(from, offset - from);
    from = offset;
    pad(text, column);
  }
  text += source.substr(from);
  if (!line.remark.empty() && source.find("-:-") == std::string_view::npos) {
    pad(text, kRemarkColumn);
    text += "-:- " + line.remark;
  }
  return text;
}

std::string end_line(std::string text) {
  text.resize(text.find_last_not_of(" \t") + 1);
  return text + '\n';
}

/// As in `s3: <23 <=>54`.
std::string list_uses(const std::vector<Use>& uses) {
  std::string text;
  Word set = 0;
  for (const Use& use : uses) {
    if (std::exchange(set, use.set) != use.set && set != 0) text += fmt::format(" s{}:", set);
    text += fmt::format(" {}{}", use.symbol == "in" ? "" : use.symbol, use.line);
  }
  return text;
}

std::string list_variables(const LocalData& it, Order order, Word language) {
  std::vector<const Variable*> variables;
  for (const Variable& variable : it.variables) variables.push_back(&variable);
  std::ranges::sort(variables, [&](const Variable* a, const Variable* b) {
    return order == Order::numerical ? a->number < b->number : a->name < b->name;
  });
  std::string text = fmt::format("\n{:<24} {:<6} {:<15} {:<9} {:>5}  USES\n", "VARIABLE", "NUMBER",
                                 "TYPE", "VALUES", "LINE");
  for (const Variable* each : variables) {
    std::string values =
        each->spectrum_number != 0 ? fmt::format("w{} ", each->spectrum_number) : "";
    if (each->norm_number != 0) values += fmt::format("n{}", each->norm_number);
    if (values.empty() && (each->norm || !each->spectra.empty())) values = "of field";
    const auto other = each->other_names.find(language);
    text += end_line(fmt::format(
        "{:<24} v{:<5} {:<15} {:<9} {:>5} {}",
        each->name + (other != each->other_names.end() ? " (" + other->second + ')' : ""),
        each->number, each->type_name(), values,
        each->origin != Variable::Origin::implied ? std::to_string(each->place.line->number) : "",
        list_uses(each->uses)));
  }
  return text;
}

template <class Entries>
std::string list_entries(const Entries& entries, char letter, std::string_view title) {
  std::string text = entries.empty() ? "" : fmt::format("\n{:<10} {:>5}  USES\n", title, "LINE");
  for (const auto& [number, entry] : entries)
    text += fmt::format("{}{:<9} {:>5}{}{}\n", letter, number, entry.place.line->number,
                        entry.uses.empty() ? "" : " ", list_uses(entry.uses));
  return text;
}

}  // namespace

std::string list_text(const std::vector<ListedLine>& lines, const std::vector<Mistake>& mistakes,
                      bool has_fields) {
  std::string text;
  auto mistake = mistakes.begin();
  for (const ListedLine& line : lines) {
    if (line.starts_block) text += '\n';
    text += end_line(fmt::format("{:>5}  {}", line.source->number, edit(line)));
    for (const std::string& field : line.after)
      text += has_fields ? end_line("           -:- " + field) : "";
    for (; mistake != mistakes.end() && mistake->place().line->number == line.source->number;
         ++mistake)
      text += fmt::format("*****  {}\n", mistake->numbered());
  }
  return text;
}

std::string list_references(const LocalData& it, Order order, Word language) {
  std::string text = list_variables(it, order, language);
  if (order == Order::alphabetical && it.has_numbers) {
    std::map<Word, const Variable*> numbered;
    for (const Variable& variable : it.variables) numbered[variable.number] = &variable;
    text += fmt::format("\n{:<6} {:<24} {:<15} {:>5}\n", "NUMBER", "VARIABLE", "TYPE", "LINE");
    for (const auto& [number, each] : numbered)
      text += fmt::format("v{:<5} {:<24} {:<15} {:>5}\n", number, each->name, each->type_name(),
                          each->place.line->number);
  }
  return text + list_entries(it.spectra, 'w', "SPECTRUM") +
         list_entries(it.norms, 'n', "NORM VALUE") + list_entries(it.sets, 's', "SET");
}

}  // namespace reliquary::soda
