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

bool names_tuple_id(const table::Table& relation, std::string_view name) {
  const std::string_view stem = name.substr(std::min(name.find_first_not_of('_'), name.size()));
  return base::equal_ignoring_case(stem, "tid") &&
         !base::find_name(base::names_of(relation.columns), name);
}

}  // namespace reliquary::machine
