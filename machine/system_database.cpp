#include "machine/system_database.h"

#include "table/block_codec.h"

namespace reliquary::machine {

std::optional<table::Database> system_beside(const base::Path& directory,
                                             const table::Options& options) {
  const base::Path path = base::directory_of(directory) / kSystemDirectory;
  return store::is_database(path) ? std::optional{table::Database::open(path, options)}
                                  : std::nullopt;
}

table::Options as_machine(table::Options options) {
  options.overrides_protection = true;
  options.password.reset();
  return options;
}

table::Block load_tuples(const table::Catalog& catalog, std::string_view key) {
  const auto note = catalog.notes.find(key);
  if (note == catalog.notes.end()) return {};
  return table::BlockView{base::from_hex(note->second).value_or(""), {}}.decode();
}

void save_tuples(table::Transaction& transaction, std::string_view key, table::Block tuples) {
  if (tuples.size() > table::kMaxBlockRows)
    throw base::Error{base::Fault::limit, "this relation holds at most {} tuples",
                      table::kMaxBlockRows};
  for (std::size_t row = 0; row < tuples.size(); ++row)
    tuples.ids.set_word(row, static_cast<value::Word>(row + 1));
  base::Bytes bytes;
  if (!tuples.empty()) table::encode_block(bytes, tuples, 0, tuples.size(), {});
  transaction.set_note(std::string{key}, base::to_hex(view(bytes)));
}

void change(const table::Database& database,
            const std::function<void(const table::View&, table::Transaction&)>& work) {
  table::Transaction transaction{database};
  transaction.statement([&](const table::View& before) { work(before, transaction); });
  transaction.commit();
}

std::optional<value::Word> configured(const table::Catalog& system, std::string_view type,
                                      std::optional<value::Word> number) {
  const table::Block tuples = load_tuples(system, kConfigureNote);
  for (std::size_t row = 0; row < tuples.size(); ++row) {
    if (tuples.columns[0].string(row) == type && (!number || tuples.columns[1].word(row) == number))
      return tuples.columns[2].word(row);
  }
  return std::nullopt;
}

}  // namespace reliquary::machine
