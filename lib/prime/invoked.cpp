#include "prime/invoked.h"

namespace reliquary::prime {

// A subschema is kept as its language's name, on a line, and then its source.

Subschema read_subschema(const Schema& schema, const Kept& kept) {
  base::Source source{kept.origin.file,
                      std::string_view{kept.text}.substr(kept.text.find('\n') + 1)};
  return compile_subschema(
      source, schema,
      kept.text.starts_with(name_of(Language::cobol)) ? Language::cobol : Language::fortran);
}

Invoked Invoked::open(const base::Path& directory, std::string_view subschema,
                      const table::Options& options) {
  Invoked it{open_schema(directory, options)};
  const auto catalog = it.database.snapshot().view().catalog;
  it.schema = read_schema(*catalog, directory);
  if (subschema.empty()) {
    it.subschema = whole_subschema(it.schema);
    return it;
  }
  const State state = State::of(*catalog);
  base::Names names;
  for (const auto& [name, kept] : state.subschemas) names.emplace_back(name);
  const std::size_t at =
      position_of(names, {.text = std::string{subschema}}, it.schema.name, "subschema");
  it.subschema = read_subschema(it.schema, state.subschemas.at(std::string{names[at]}));
  return it;
}

Invoked install_subschema(base::Source& source, Language language,
                          const std::optional<base::Path>& directory, bool keeps_it,
                          const table::Options& options) {
  const std::string text = source.read_all();
  base::Source start{source.name(), text};
  Words words{start};
  const Token name = read_heading(words).schema;
  Invoked it = base::at_place(name.place, [&] {
    return Invoked::open(directory ? *directory : locate_schema(name.text), "", options);
  });
  require_schema_key(it.schema, Act::copy, it.database.snapshot().view().catalog->access,
                     options.keys);
  const Kept kept{Origin::now(source.name()), fmt::format("{}\n{}", name_of(language), text)};
  base::Source all{source.name(), text};
  it.subschema = compile_subschema(all, it.schema, language);
  if (keeps_it)
    change_state(it.database, [&](State& state, table::Transaction&) {
      state.subschemas[it.subschema.name] = kept;
    });
  return it;
}

}  // namespace reliquary::prime
