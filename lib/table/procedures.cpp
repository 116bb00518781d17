#include "table/procedures.h"

#include <dlfcn.h>
#include <link.h>

#include <algorithm>
#include <cstdlib>
#include <cstring>
#include <map>
#include <mutex>
#include <ranges>
#include <vector>

#include "base/error.h"
#include "base/file.h"
#include "value/convert.h"
#include "value/text_form.h"

namespace reliquary::table {
namespace {

namespace fs = std::filesystem;
using base::Error;
using base::Fault;

constexpr std::size_t kResultBytes = 4 * std::size_t{value::kMaxLength} + 1;

std::mutex& one_at_a_time() {
  static std::mutex mutex;
  return mutex;
}

/// The libraries that the variable lists, and the `.so` files of the directories that it lists.
std::vector<base::Path> library_paths(std::string_view list) {
  std::vector<base::Path> paths;
  while (!list.empty()) {
    const base::Path item = list.substr(0, list.find(':'));
    list.remove_prefix(std::min(list.size(), item.native().size() + 1));
    std::error_code ignored;
    if (fs::is_regular_file(item, ignored)) paths.push_back(fs::absolute(item));
    const auto first = static_cast<std::ptrdiff_t>(paths.size());
    for (const auto& entry : fs::directory_iterator{item, ignored}) {
      if (entry.path().extension() == ".so") paths.push_back(fs::absolute(entry.path()));
    }
    std::sort(paths.begin() + first, paths.end());
  }
  return paths;
}

/// dlsym also searches what a library depends on, and so would let a database name `system`.
void* own_symbol(void* library, const std::string& name) {
  void* const symbol = ::dlsym(library, name.c_str());
  Dl_info info{};
  void* found_in = nullptr;
  void* wanted = nullptr;
  const bool is_own = symbol != nullptr &&
                      ::dladdr1(symbol, &info, &found_in, RTLD_DL_LINKMAP) != 0 &&
                      ::dlinfo(library, RTLD_DI_LINKMAP, &wanted) == 0 && found_in == wanted;
  return is_own ? symbol : nullptr;
}

/// The library that has a function, and the function. Libraries stay loaded.
std::pair<void*, void*> find_function(const std::string& name) {
  static std::map<std::pair<std::string, std::string>, std::pair<void*, void*>> known;
  const char* variable = std::getenv("RELIQUARY_PROCEDURES");
  const std::string list = variable != nullptr ? variable : "";
  const std::lock_guard lock{one_at_a_time()};
  if (const auto found = known.find({list, name}); found != known.end()) return found->second;
  Error absent{Fault::not_found, "the procedure {} is not available", name};
  for (const base::Path& path : library_paths(list)) {
    void* const library = ::dlopen(path.c_str(), RTLD_NOW | RTLD_LOCAL);
    if (library == nullptr) {
      absent.advise(::dlerror());
    } else if (void* const function = own_symbol(library, name)) {
      return known[{list, name}] = {library, function};
    }
  }
  throw absent.advise("list the shared library that has it in $RELIQUARY_PROCEDURES")
      .named("mrds_error_$bad_domain_proc");
}

template <class Function, class... Args>
std::optional<std::string> call_for_text(void* function, Args... args) {
  static std::vector<char> result(kResultBytes);
  const std::lock_guard lock{one_at_a_time()};
  result.front() = '\0';
  if (reinterpret_cast<Function*>(function)(args..., result.data(), result.size()) != 0)
    return std::nullopt;
  return std::string{result.data(), ::strnlen(result.data(), result.size())};
}

base::RowError refusal(const Procedure& procedure, const Column& column, const std::string& value,
                       std::size_t row) {
  return {Error{Fault::bad_value, "the procedure {} refuses {} for {}", procedure.name(),
                base::quote(value), column.name}
              .named("mrds_error_$dom_integ"),
          row};
}

value::Column pass_through(const std::string& path, const Column& column,
                           const value::Column& values, const value::Type& from,
                           const value::Type& to) {
  if (path.empty() || values.empty()) return value::convert(values, from, to, value::Excess::drop);
  const Procedure procedure{path};
  value::Column out{to.layout()};
  for (std::size_t row = 0; row < values.size(); ++row) {
    if (values.is_missing(row)) {
      out.push_missing();
      continue;
    }
    const std::string given = value::to_text(values, row, from);
    const auto result = procedure.transform(given);
    if (!result) throw refusal(procedure, column, given, row);
    try {
      value::push_parsed(out, *result, to, value::Excess::drop);
    } catch (Error& error) {
      throw base::RowError{error.within("the result of " + procedure.name()), row};
    }
    if (out.is_missing(row)) throw refusal(procedure, column, given, row);
  }
  return out;
}

}  // namespace

Procedure::Procedure(std::string_view path) : name_{path.substr(path.find_last_of("<>/$") + 1)} {
  std::tie(library_, function_) = find_function(name_);
}

std::optional<std::string> Procedure::attribute(std::string_view suffix) const {
  const void* text = own_symbol(library_, fmt::format("{}_{}", name_, suffix));
  return text != nullptr ? std::optional<std::string>{static_cast<const char*>(text)}
                         : std::nullopt;
}

bool Procedure::accepts(const std::string& value) const {
  const std::lock_guard lock{one_at_a_time()};
  return reinterpret_cast<int (*)(const char*)>(function_)(value.c_str()) != 0;
}

std::optional<std::string> Procedure::transform(const std::string& value) const {
  return call_for_text<int(const char*, char*, std::size_t)>(function_, value.c_str());
}

std::optional<std::string> Procedure::apply(std::span<const std::string> values) const {
  std::vector<const char*> texts;
  for (const std::string& value : values) texts.push_back(value.c_str());
  texts.push_back(nullptr);
  return call_for_text<int(int, const char* const*, char*, std::size_t)>(
      function_, static_cast<int>(values.size()), texts.data());
}

value::Column encode_values(const Column& column, const value::Column& outer) {
  return pass_through(column.procedures.encode, column, outer, column.outer_type(), column.type);
}

value::Column decode_values(const Column& column, const value::Column& stored) {
  return pass_through(column.procedures.decode, column, stored, column.type, column.outer_type());
}

void check_by_procedure(const Column& column, const value::Column& stored) {
  if (column.procedures.check.empty() || stored.empty()) return;
  const Procedure procedure{column.procedures.check};
  for (std::size_t row = 0; row < stored.size(); ++row) {
    if (stored.is_missing(row)) continue;
    const std::string text = value::to_text(stored, row, column.type);
    if (!procedure.accepts(text)) throw refusal(procedure, column, text, row);
  }
}

}  // namespace reliquary::table
