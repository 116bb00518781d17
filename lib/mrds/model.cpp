#include "mrds/model.h"

#include <fmt/ranges.h>

#include <algorithm>
#include <map>
#include <sstream>

namespace reliquary::mrds {
namespace {

constexpr const char* kDomainsNote = "mrds.domains";
constexpr const char* kAttributesNote = "mrds.attributes";

std::string note_in(const table::Notes& notes, std::string_view key) {
  const auto found = notes.find(key);
  return found != notes.end() ? found->second : "";
}

class ModelReader {
 public:
  explicit ModelReader(const table::Catalog& catalog)
      : model_{parse_domains(note_in(catalog.notes, kDomainsNote))} {
    for (const Domain& domain : model_.domains) domains_.emplace(domain.name, domains_.size());
    std::istringstream pairs{note_in(catalog.notes, kAttributesNote)};
    for (std::string name, domain; pairs >> name >> domain;) {
      if (!domains_.contains(domain)) base::ByteReader::malformed();
      attribute_for(name, domains_.at(domain));
    }
    for (const table::Table& table : catalog.tables) add_relation(table);
  }

  Model take() { return std::move(model_); }

 private:
  std::size_t attribute_for(const std::string& name, std::size_t domain) {
    const auto [found, is_new] = attributes_.try_emplace({name, domain}, model_.attributes.size());
    if (is_new) model_.attributes.push_back({name, domain});
    return found->second;
  }

  std::size_t domain_for(const table::Table& table, const table::Column& column) {
    if (const auto own = domains_.find(domain_name(column)); own != domains_.end())
      return own->second;
    Domain made{column.name, Declaration::of(column.type)};
    for (;; made.name = fmt::format("{}_{}", table.name, made.name)) {
      const auto [found, is_new] = domains_.try_emplace(made.name, model_.domains.size());
      if (is_new) model_.domains.push_back(made);
      if (model_.domains[found->second] == made) return found->second;
    }
  }

  void add_relation(const table::Table& table) {
    Relation relation{table.name};
    for (const table::Column& column : table.columns)
      relation.members.push_back({attribute_for(column.name, domain_for(table, column))});
    const table::Index* key = key_of(table);
    for (const table::Index& index : table.indexes) {
      for (const std::size_t column : index.columns)
        relation.members[column].is_key |= &index == key;
      if (&index != key && !index.columns.empty())
        relation.members[index.columns.front()].is_indexed = true;
    }
    model_.relations.push_back(std::move(relation));
  }

  Model model_;
  std::map<std::string, std::size_t> domains_;
  std::map<std::pair<std::string, std::size_t>, std::size_t> attributes_;
};

}  // namespace

std::vector<std::string> Domain::options() const {
  std::vector<std::string> all;
  const auto add = [&](std::string_view option, const std::string& value) {
    if (!value.empty()) all.push_back(fmt::format("-{} {}", option, value));
  };
  add("check_proc", check_procedure);
  add("encode_proc", encode_procedure);
  add("decode_proc", decode_procedure);
  add("decode_dcl", decode_declaration ? decode_declaration->text() : "");
  return all;
}

bool Relation::is_searchable(std::size_t member) const {
  return members[member].is_indexed ||
         &members[member] == std::to_address(std::ranges::find(members, true, &Member::is_key));
}

Model Model::read(const table::Catalog& catalog) { return ModelReader{catalog.whole()}.take(); }

void Model::save_domains(table::Transaction& transaction) const {
  std::vector<std::string> items;
  for (const Domain& domain : domains) {
    if (!is_name(domain.name)) continue;  // Another front end's, which is made again as it is read.
    std::string& item =
        items.emplace_back(fmt::format("{} {}", domain.name, domain.declaration.text()));
    for (const std::string& option : domain.options()) item += ' ' + option;
    item += ';';
  }
  transaction.set_note(kDomainsNote, fmt::to_string(fmt::join(items, " ")));
  items.clear();
  for (const auto& [name, domain] : attributes) {
    if (is_name(name) && is_name(domains[domain].name))
      items.push_back(fmt::format("{} {}", name, domains[domain].name));
  }
  transaction.set_note(kAttributesNote, fmt::to_string(fmt::join(items, "  ")));
}

base::Names Model::relations_with(std::size_t attribute) const {
  base::Names names;
  for (const Relation& relation : relations) {
    if (std::ranges::count(relation.members, attribute, &Relation::Member::attribute) > 0)
      names.emplace_back(relation.name);
  }
  return names;
}

bool Model::is_domain_referenced(std::size_t domain) const {
  return std::ranges::any_of(relations, [&](const Relation& relation) {
    return std::ranges::any_of(relation.members, [&](const Relation::Member& it) {
      return attributes[it.attribute].domain == domain;
    });
  });
}

table::Column Model::column_for(const Relation::Member& member) const {
  const Domain& domain = domain_of(member);
  table::Procedures procedures{domain.check_procedure, domain.encode_procedure,
                               domain.decode_procedure};
  if (domain.decode_declaration) procedures.outer = domain.decode_declaration->type();
  return {name_of(member),
          domain.declaration.type(),
          member.is_key,
          std::move(procedures),
          {{kDomainNote, domain.name}}};
}

table::Table Model::table_for(const Relation& relation) const {
  table::Table table{.name = relation.name,
                     .indexes = {{.unique = table::Index::Unique::key, .primary = true}}};
  for (const Relation::Member& member : relation.members) {
    if (member.is_key) table.indexes.front().columns.push_back(table.columns.size());
    if (member.is_indexed) table.indexes.push_back({.columns = {table.columns.size()}});
    table.columns.push_back(column_for(member));
  }
  return table;
}

bool is_name(std::string_view text) {
  try {
    const std::vector<Domain> parsed = parse_domains(fmt::format("{} bit;", text));
    return parsed.size() == 1 && parsed.front().name == text;
  } catch (const base::Error&) {
    return false;
  }
}

std::string domain_name(const table::Column& column) { return note_in(column.notes, kDomainNote); }

const table::Index* key_of(const table::Table& table) {
  const table::Index* key = nullptr;
  for (const table::Index& index : table.indexes) {
    if (index.primary || (key == nullptr && index.unique == table::Index::Unique::key))
      key = &index;
  }
  return key;
}

}  // namespace reliquary::mrds
