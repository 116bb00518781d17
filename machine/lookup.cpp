#include "machine/lookup.h"

#include "base/error.h"
#include "base/names.h"

namespace reliquary::machine {

const table::Table& find_relation(const table::Catalog& catalog, const Name& name) {
  if (const table::Table* found = catalog.find(name.text)) return *found;
  throw base::Error{base::Fault::not_found, "there is no relation {}{}", base::quote(name.text),
                    base::suggest(base::names_of(catalog.tables), name.text)}
      .at(name.place);
}

std::size_t find_attribute(const table::Table& relation, const Name& name) {
  const base::Names names = base::names_of(relation.columns);
  if (const auto found = base::find_name(names, name.text)) return *found;
  throw base::Error{base::Fault::not_found, "{} has no attribute {}{}", relation.name,
                    base::quote(name.text), base::suggest(names, name.text)}
      .at(name.place);
}

}  // namespace reliquary::machine
