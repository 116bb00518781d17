#include "machine/server/confinement.h"

#include "base/error.h"
#include "machine/dictionary.h"

namespace reliquary::machine::server {
namespace {

using base::Error;
using base::Fault;

void check(const Name& name) {
  if (name.text.empty()) return;
  const auto refusal = [&] {
    return Error{Fault::refused,
                 "permission denied: {} is not the name of a database that is served",
                 base::quote(name.text)}
        .at(name.place);
  };
  if (name.text.starts_with('.') || name.text.find('/') != std::string::npos) throw refusal();
  const base::Path path = store::locate(name.text);
  if (std::error_code ignored;
      store::names_subschema(path) || std::filesystem::is_symlink(path, ignored))
    throw refusal();
}

}  // namespace

void confine(const Command& command) {
  std::visit(
      []<class Form>(const Form& it) {
        if constexpr (requires { it.database; }) {
          check(it.database);
        } else if constexpr (std::is_same_v<Form, Open> || std::is_same_v<Form, CreateDatabase> ||
                             std::is_same_v<Form, ExtendDatabase>) {
          check(it.name);
        } else if constexpr (std::is_same_v<Form, DestroyDatabase>) {
          for (const Name& name : it.names) {
            check(name);
            if (store::locate(name.text).filename() == kSystemDirectory)
              throw Error{Fault::refused, "system cannot be destroyed while it is served"}.at(
                  name.place);
          }
        }
      },
      command.form);
}

}  // namespace reliquary::machine::server
