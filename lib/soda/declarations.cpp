#include "soda/declarations.h"

#include <set>

#include "soda/variables.h"

namespace reliquary::soda {
namespace {

/// The keywords of C and C++, and the macros that compilers and the usual headers define. No name
/// of SODA's ends in `_`.
std::string member_name(const std::string& name) {
  constexpr std::string_view kTaken =
      " alignas alignof and and_eq asm auto bitand bitor bool break case catch char char8_t "
      "char16_t"
      " char32_t class co_await co_return co_yield compl complex concept const const_cast consteval"
      " constexpr constinit continue decltype default delete do double dynamic_cast else enum errno"
      " explicit export extern false float for friend goto if inline int int32_t int64_t linux long"
      " mutable namespace new noexcept noreturn not not_eq nullptr operator or or_eq private"
      " protected public register reinterpret_cast requires restrict return short signed sizeof"
      " static static_assert static_cast stderr stdin stdout struct switch template this"
      " thread_local throw true try typedef typeid typename typeof typeof_unqual union unix "
      "unsigned"
      " using virtual void volatile wchar_t while xor xor_eq ";
  return kTaken.find(' ' + name + ' ') != std::string_view::npos ? name + '_' : name;
}

std::string declare(const Variable& variable) {
  const Storage storage = storage_for(variable.type);
  const auto bounds = [](std::size_t count) { return count > 0 ? fmt::format("[{}]", count) : ""; };
  return fmt::format("  {:<38} /* {} */\n",
                     fmt::format("{} {}{}{};", storage.c_type, member_name(variable.name),
                                 bounds(variable.type.elements), bounds(storage.units)),
                     variable.type_name());
}

}  // namespace

std::string declarations_of(const LocalData& it) {
  std::string members = it.variables.empty() ? "  char none_;\n" : "";
  for (const Variable& variable : it.variables) members += declare(variable);
  std::set<std::string> names;
  std::string numbers;
  const auto add = [&](std::string_view kind, const std::string& name, Word number) {
    const std::string whole = fmt::format("{}_{}_{}", it.name, kind, name);
    if (names.insert(whole).second) numbers += fmt::format("enum {{ {} = {} }};\n", whole, number);
  };
  for (const auto& [number, set] : it.sets)
    add("set", it.is_only_one_named(set) ? set.name : fmt::format("{}_s{}", set.name, number),
        number);
  for (const auto& [number, set] : it.sets) {
    for (const Member& member : set.members)
      add("type", member.record->name, member.record->number);
  }
  return fmt::format(
      R"(/* Local data {1}/{0}, as sodald has compiled it. See libreliquary_soda(3). */

#ifndef SODA_LD_{0}_H
#define SODA_LD_{0}_H

#include <reliquary/soda.h>

struct {0}_variables {{
{2}}};

{3}
static inline int {0}_open_ld(const char* database, struct {0}_variables* variables) {{
  return soda_open(database, "{0}", {1}, 0, 0x{4:016x}U, variables, sizeof *variables);
}}

#endif
)",
      it.name, it.number, members, numbers, it.stamp);
}

}  // namespace reliquary::soda
