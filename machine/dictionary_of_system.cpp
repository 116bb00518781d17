#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <set>

#include "base/process.h"
#include "machine/dictionary.h"
#include "table/block_codec.h"

// The relations that only the database `system` has.

namespace reliquary::machine {
namespace {

using table::Block;
using enum SystemRelation::Openness;

constexpr std::string_view kLoginNote = "secret.idm.login";
constexpr std::string_view kConfigureNote = "idm.configure";
constexpr std::size_t kPassword = 4;
/// What is shown for a password that is set.
constexpr std::string_view kHidden = "(hidden)";

/// Calls `visit` with each database beside `system` that can be opened.
void for_each_database(
    const Context& context,
    const std::function<void(const std::string&, const table::Database&)>& visit) {
  std::set<base::Path> paths;
  for (const auto& entry :
       std::filesystem::directory_iterator{base::directory_of(context.database.directory())}) {
    if (entry.path().extension() == ".db" && store::is_database(entry.path()))
      paths.insert(entry.path());
  }
  for (const base::Path& path : paths) {
    try {
      visit(path.stem(), table::Database::open(path, context.database.options()));
    } catch (const base::Error& error) {
      context.database.options().warn(error.what());
    }
  }
}

Block read_databases(const Context& context) {
  Block tuples;
  for_each_database(context, [&](const std::string& name, const table::Database& it) {
    add_tuple(tuples, name, base::to_hex(it.settings().database), it.owning_account(),
              store::size_of(it.directory()));
  });
  return tuples;
}

Block read_dbinstat(const Context& context) {
  Block tuples;
  add_tuple(tuples, ::getpid(), table::Access::kLocalHost, ::geteuid(), "system", base::user_name(),
            context.database.options().command, false);
  for_each_database(context, [&](const std::string& name, const table::Database& it) {
    for (const auto& [process, is_writing] : it.other_users()) {
      const auto [command, user] = base::names_of_process(process);
      struct stat status {};
      const bool is_seen = ::stat(fmt::format("/proc/{}", process).c_str(), &status) == 0;
      add_tuple(tuples, process, table::Access::kLocalHost,
                is_seen ? status.st_uid : table::Access::kAny, name, user, command, is_writing);
    }
  });
  return tuples;
}

// The next two keep their few tuples in a note, as a block in hexadecimal.

Block load_tuples(const table::Catalog& catalog, std::string_view key) {
  const auto note = catalog.notes.find(key);
  if (note == catalog.notes.end()) return {};
  return table::BlockView{base::from_hex(note->second).value_or(""), {}}.decode();
}

void save_tuples(table::Transaction& transaction, std::string_view key, Block tuples) {
  if (tuples.size() > table::kMaxBlockRows)
    throw base::Error{base::Fault::limit, "this relation holds at most {} tuples",
                      table::kMaxBlockRows};
  for (std::size_t row = 0; row < tuples.size(); ++row)
    tuples.ids.set_word(row, static_cast<value::Word>(row + 1));
  base::Bytes bytes;
  if (!tuples.empty()) table::encode_block(bytes, tuples, 0, tuples.size(), {});
  transaction.set_note(std::string{key}, base::to_hex(view(bytes)));
}

/// `tuples`, with each password that is set replaced by `change(row)`.
template <class Change>
Block with_passwords(Block tuples, Change change) {
  if (tuples.empty()) return tuples;
  value::Column passwords{value::Layout::strings};
  for (std::size_t row = 0; row < tuples.size(); ++row)
    passwords.push(tuples.columns[kPassword].string(row).empty() ? "" : change(row));
  tuples.columns[kPassword] = std::move(passwords);
  return tuples;
}

Block read_login(const Context& context) {
  return with_passwords(load_tuples(*context.view.catalog, kLoginNote),
                        [](std::size_t) { return std::string{kHidden}; });
}

void write_login(const Context& context, table::Transaction& transaction, const Block& /*before*/,
                 const Block& after) {
  const Block stored = load_tuples(*context.view.catalog, kLoginNote);
  save_tuples(transaction, kLoginNote, with_passwords(after, [&](std::size_t row) {
                const std::string_view given = after.columns[kPassword].string(row);
                const auto old = static_cast<std::size_t>(after.ids.word(row) - 1);
                return given == kHidden && old < stored.size()
                           ? std::string{stored.columns[kPassword].string(old)}
                           : base::hash_password(given);
              }));
}

Block read_configure(const Context& context) {
  return load_tuples(*context.view.catalog, kConfigureNote);
}

void write_configure(const Context& /*context*/, table::Transaction& transaction,
                     const Block& /*before*/, const Block& after) {
  save_tuples(transaction, kConfigureNote, after);
}

}  // namespace

bool defaults_to_ebcdic(const table::Catalog& system) {
  const Block tuples = load_tuples(system, kConfigureNote);
  for (std::size_t row = 0; row < tuples.size(); ++row) {
    if (tuples.columns[0].string(row) == "D") return tuples.columns[2].word(row) == 1;
  }
  return false;
}

std::span<const SystemRelation> relations_of_system_database() {
  static const std::array<SystemRelation, 4> kRelations{{
      {system_heading(20, "databases", {"name", "id", "#owner", "#bytes"}), readable,
       read_databases},
      {system_heading(21, "login", {"type", "#hid", "#huid", "huname", "password", "class"}),
       closed, read_login, write_login},
      {system_heading(22, "configure", {"type", "#number", "#value"}), readable, read_configure,
       write_configure},
      {system_heading(23, "dbinstat",
                      {"#dbin", "#hid", "#huid", "database", "user", "command", "#writing"}),
       readable, read_dbinstat},
  }};
  return kRelations;
}

}  // namespace reliquary::machine
