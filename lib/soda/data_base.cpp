#include "soda/data_base.h"

#include "base/utf8.h"
#include "base/whole_number.h"
#include "soda/tables.h"
#include "table/rights.h"

namespace reliquary::soda {
namespace {

using base::Error;
using base::Fault;
namespace fs = std::filesystem;

constexpr const char* kDescriptionNote = "soda.description";
constexpr std::string_view kLocalDataNote = "soda.ld.";

std::string note_for(std::string_view name) { return std::string{kLocalDataNote} + fold(name); }

/// A line each for its version, its language and its other descripfiles; an empty one; the text.
std::string encode(const Source& it) {
  std::string text = fmt::format("{}\n{}\n", it.version, it.language);
  for (const base::Path& path : it.descripfiles) {
    if (base::printable(path.native()) != path.native())
      throw Error{Fault::bad_value, "the path {} cannot be kept", base::quote(path.native())};
    text += path.native() + '\n';
  }
  return text + '\n' + it.text;
}

Source decode(std::string_view note) {
  const auto line = [&] {
    const std::size_t end = note.find('\n');
    if (end == std::string_view::npos) base::ByteReader::malformed();
    return std::exchange(note, note.substr(end + 1)).substr(0, end);
  };
  Source it{base::parse_whole_number<Word>(line()).value_or(0),
            base::parse_whole_number<Word>(line()).value_or(0)};
  for (std::string_view path = line(); !path.empty(); path = line())
    it.descripfiles.emplace_back(path);
  it.text = note;
  return it;
}

void change_note(const table::Database& database, const std::string& key,
                 const std::function<std::string(const table::Notes&)>& make) {
  table::Transaction transaction{database};
  transaction.statement([&](const table::View& before) {
    table::require_administrator(before, "change its local data descriptions");
    transaction.set_note(key, make(before.catalog->notes));
  });
  transaction.commit();
}

}  // namespace

void create_database(const base::Path& directory, const Description& description,
                     store::Replace replace, const table::Options& options) {
  table::create_database(directory, replace, options, [&](const table::Database& database) {
    table::Transaction transaction{database};
    transaction.statement([&](const table::View&) {
      transaction.set_note(kDescriptionNote, description.text);
      create_tables(transaction, description);
    });
    transaction.commit();
  });
}

DataBase DataBase::open(const base::Path& directory, const table::Options& options) {
  store::require_database(directory);
  table::Database database = table::Database::open(fs::absolute(directory), options);
  const auto catalog = database.snapshot().view().catalog;
  const auto note = catalog->notes.find(kDescriptionNote);
  if (note == catalog->notes.end())
    throw Error{Fault::not_found, "{}",
                Mistake{8, {}, "sodadb did not make {}", directory.native()}.numbered()};
  return {std::move(database),
          std::make_shared<Description>(read_description(note->second, directory))};
}

Compilation compile(const std::string& text, const std::string& name,
                    const std::vector<DataBase>& bases) {
  std::vector<std::shared_ptr<const Description>> descriptions;
  for (const DataBase& it : bases) {
    for (const DataBase& other : std::span{bases.data(), &it}) {
      if (fs::equivalent(it.database.directory(), other.database.directory()))
        throw Error{Fault::usage, "{} is two of the descripfiles",
                    it.database.directory().native()};
    }
    descriptions.push_back(it.description);
  }
  return Compiler::compile(text, name, std::move(descriptions));
}

Word store_local_data(const std::vector<DataBase>& bases, const std::string& name, Source source) {
  const table::Database& database = bases.front().database;
  for (const DataBase& other : std::span{bases}.subspan(1))
    source.descripfiles.push_back(
        fs::relative(other.database.directory(), database.directory() / ".."));
  change_note(database, note_for(name), [&](const table::Notes& notes) {
    const auto old = notes.find(note_for(name));
    source.version = old != notes.end() ? decode(old->second).version + 1 : 1;
    return encode(source);
  });
  return source.version;
}

Source find_local_data(const table::Database& database, std::string_view name) {
  const auto catalog = database.snapshot().view().catalog;
  if (const auto found = catalog->notes.find(note_for(name)); found != catalog->notes.end())
    return decode(found->second);
  base::Names names;
  for (const auto& [key, text] : catalog->notes) {
    if (key.starts_with(kLocalDataNote))
      names.push_back(std::string_view{key}.substr(kLocalDataNote.size()));
  }
  throw Error{Fault::not_found, "{} has no local data description {}{}",
              database.directory().filename().native(), base::quote(name),
              base::suggest(names, name)}
      .advise(names.empty() ? "sodald compiles one into it"
                            : fmt::format("it has {}", fmt::join(names, ", ")));
}

void remove_local_data(const table::Database& database, std::string_view name) {
  find_local_data(database, name);
  change_note(database, note_for(name), [](const table::Notes&) { return ""; });
}

Program Program::open(const base::Path& directory, std::string_view name,
                      const table::Options& options) {
  Program it{{DataBase::open(directory, options)}};
  it.source = find_local_data(it.bases.front().database, name);
  for (const base::Path& path : it.source.descripfiles)
    it.bases.push_back(DataBase::open(
        (fs::canonical(directory).parent_path() / path).lexically_normal(), options));
  Compilation compilation = compile(it.source.text, std::string{name}, it.bases);
  compilation.raise("another of its databases has been replaced, so compile it again");
  it.local_data = std::move(compilation.local_data);
  return it;
}

}  // namespace reliquary::soda
