#include "mrds/create.h"

#include "base/output_file.h"
#include "mrds/listing.h"
#include "table/transaction.h"

namespace reliquary::mrds {
namespace {

using base::Error;
using base::Fault;

constexpr std::string_view kSuffix = ".cmdb";

base::Path source_path(const std::string& given) {
  std::error_code ignored;
  const base::Path suffixed = given + std::string{kSuffix};
  const bool is_exact =
      given == "-" || given.ends_with(kSuffix) ||
      (!std::filesystem::exists(suffixed, ignored) && std::filesystem::exists(given, ignored) &&
       !std::filesystem::is_directory(given, ignored));
  return is_exact ? base::Path{given} : suffixed;
}

Model compile_with_listing(base::File file, const base::Path& database, const base::Path& listing) {
  const auto input = std::make_shared<base::Input>(std::move(file));
  input->keep();
  base::Source lines{base::TextInput{input}};
  base::OutputFile out{listing};
  out.write(list_source(lines, database));
  base::Source source{base::TextInput{input}};
  std::optional<Model> model;
  try {
    model = parse_model(source);
  } catch (const Error& error) {
    out.write(error.report("ERROR"));
    out.commit();
    throw;
  }
  out.write(list_model(*model));
  out.commit();
  return std::move(*model);
}

Model compile(base::File file) {
  base::Source source{base::TextInput{std::move(file)}};
  return parse_model(source);
}

}  // namespace

table::Table table_for(const Model& model, const Relation& relation) {
  table::Table table{.name = relation.name,
                     .indexes = {{.unique = table::Index::Unique::key, .primary = true}}};
  for (const Relation::Member& member : relation.members) {
    const Attribute& attribute = model.attributes[member.attribute];
    const Domain& domain = model.domains[attribute.domain];
    if (member.is_key) table.indexes.front().columns.push_back(table.columns.size());
    if (member.is_indexed) table.indexes.push_back({.columns = {table.columns.size()}});
    std::vector<std::string> procedures{domain.encode_procedure, domain.check_procedure};
    std::erase(procedures, "");
    table.columns.push_back({attribute.name,
                             domain.declaration.type(),
                             member.is_key,
                             std::move(procedures),
                             {{"mrds.domain", domain.name}}});
  }
  return table;
}

base::Path create_data_base(const CreateRequest& request, const table::Options& options) {
  const base::Path source = source_path(request.source);
  if (source == "-" && !request.database)
    throw Error{Fault::usage, "name the data base, since the source has no name"};
  base::Path directory = store::locate(request.database.value_or(source.stem()));
  if (!request.force && store::is_database(directory)) {
    throw Error{Fault::exists, "{} already exists; -force replaces it", directory.native()};
  }
  base::File file = base::File::input(source);
  const Model model =
      request.list ? compile_with_listing(std::move(file), directory,
                                          (source == "-" ? directory : source).stem() += ".list")
                   : compile(std::move(file));

  table::create_database(directory, store::replace_if(request.force), options,
                         [&](const table::Database& database) {
                           table::Transaction transaction{database};
                           transaction.statement([&](const table::View&) {
                             transaction.set_note("mrds.domains", domains_as_source(model));
                             for (const Relation& relation : model.relations)
                               transaction.create_table(table_for(model, relation));
                           });
                           transaction.commit();
                         });
  return directory;
}

}  // namespace reliquary::mrds
