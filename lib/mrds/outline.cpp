#include "mrds/outline.h"

#include <algorithm>

#include "mrds/errors.h"
#include "mrds/model.h"
#include "store/claims.h"

namespace reliquary::mrds {
namespace {

AccessModes modes_for(const Outline& outline, bool may_write, char first, bool has_first,
                      char second, bool has_second) {
  const std::string system = may_write ? "rw" : "r";
  if (!outline.is_secured) return {system, system, system};
  return {
      system, letters_if(first, has_first, second, has_second),
      letters_if(first, has_first && (may_write || first == 'r'), second, has_second && may_write)};
}

}  // namespace

std::string letters_if(char first, bool has_first, char second, bool has_second) {
  const std::string letters =
      std::string(has_first ? 1 : 0, first) + std::string(has_second ? 1 : 0, second);
  return letters.empty() ? "n" : letters;
}

Outline Outline::of(const table::Database& database) {
  return of(database, *database.snapshot().view().catalog);
}

Outline Outline::of(const table::Database& database, const table::Catalog& catalog) {
  Outline it{view_path(database),
             full_path(database.directory()),
             Origin::of_view(database, catalog),
             Origin::of_model(database, catalog),
             catalog.source.has_value(),
             catalog.whole().access.is_secured,
             mrds::hides_model(database, catalog)};
  const Model model = Model::read(catalog);
  const bool may_write = store::ClaimsFile{database.directory()}.is_writable();
  const auto unless_hidden = [&](const std::string& name) { return it.hides_model ? "" : name; };
  for (std::size_t number = 0; const table::Table& table : catalog.tables) {
    const table::Subschema::Part* part =
        catalog.source ? &catalog.source->subschema.parts[number++] : nullptr;
    const mrds::Relation& original = model.relations[static_cast<std::size_t>(
        &catalog.whole().table(table.id) - catalog.whole().tables.data())];
    Relation relation{table.name,
                      unless_hidden(original.name),
                      {},
                      part == nullptr || part->may_add,
                      part == nullptr || part->may_remove};
    relation.access = modes_for(it, may_write, 'a', relation.may_append, 'd', relation.may_delete);
    for (const std::size_t column : table.all_columns()) {
      const mrds::Relation::Member& member = original.members[table.stored_at(column)];
      const Domain& domain = model.domain_of(member);
      const bool is_searchable = original.is_searchable(table.stored_at(column));
      const bool may_read = part == nullptr || part->members[column].may_read;
      const bool may_modify = part == nullptr || part->members[column].may_change;
      relation.attributes.push_back(
          {table.columns[column].name, unless_hidden(model.name_of(member)),
           unless_hidden(domain.name), domain.user_declaration(), member.is_key && !it.hides_model,
           it.hides_model ? is_searchable : member.is_indexed, is_searchable,
           modes_for(it, may_write, 'r', may_read, 'm', may_modify), may_read, may_modify});
    }
    it.relations.push_back(std::move(relation));
  }
  return it;
}

const Outline::Relation& Outline::relation(std::string_view name) const {
  const base::Names names = base::names_of(relations);
  if (const auto found = base::find_name(names, name)) return relations[*found];
  throw failure(mrds_error_unknown_relation_name, "there is no relation {} in this view{}",
                base::quote(name), base::suggest(names, name));
}

std::vector<const Outline::Relation*> Outline::chosen(const std::vector<std::string>& names) const {
  std::vector<const Relation*> some = starting_with(names);
  if (!names.empty()) some.resize(names.size());
  return some;
}

std::vector<const Outline::Relation*> Outline::starting_with(
    const std::vector<std::string>& names) const {
  std::vector<const Relation*> all;
  for (const std::string& name : names) {
    if (std::ranges::count(all, &relation(name)) > 0)
      throw failure(mrds_error_list_duplicate, "{} is named twice", name);
    all.push_back(&relation(name));
  }
  for (const Relation& each : relations) {
    if (std::ranges::count(all, &each) == 0) all.push_back(&each);
  }
  return all;
}

}  // namespace reliquary::mrds
