#include "mrds/journals.h"

#include <algorithm>
#include <ranges>

#include "base/output_file.h"
#include "base/toml_fields.h"
#include "mrds/data_base.h"
#include "mrds/errors.h"

namespace reliquary::mrds {
namespace {

constexpr std::size_t kLongestFile = 4096;
// The paths in the order of their ids; and the same again for each time that one is open.
constexpr const char* kKnown = "journals";
constexpr const char* kOpenings = "journal openings";

bool has_file(const base::Path& path) {
  std::error_code ignored;
  return std::filesystem::exists(path, ignored);
}

}  // namespace

const base::Path& Journal::system_default() {
  static const base::Path kPath = "system_default.bj";
  return kPath;
}

base::Path Journal::locate(const std::string& given) {
  base::Path path = host_path(given);
  if (path.extension() == ".db") path.replace_extension();
  if (path.extension() != ".bj") path += ".bj";
  if (path.filename() == system_default() && !has_file(path)) return system_default();
  const auto data_base = has_file(path) ? std::nullopt : Journal{path}.data_base();
  return full_path(data_base ? base::Path{*data_base}.replace_extension(".bj") : path);
}

std::optional<base::Path> Journal::data_base() const {
  const base::Path directory = store::locate(base::Path{path}.replace_extension(".db").native());
  return store::is_database(directory) ? std::optional{directory} : std::nullopt;
}

Journal Journal::read(const base::Path& path) {
  Journal journal{path};
  if (has_file(path)) {
    const base::TomlFields fields{base::read_small_file(path, kLongestFile), path};
    return {path, fields.number("control_intervals"), fields.number("transaction_storage_limit")};
  }
  if (path == system_default() || journal.data_base()) return journal;
  throw failure(error_table_noentry, "there is no before journal {}, nor a data base of that name",
                path.native());
}

void Journal::create() const {
  if (has_file(path)) throw failure(error_table_namedup, "{} already exists", path.native());
  save();
}

void Journal::save() const {
  if (path == system_default())
    throw failure(error_table_insufficient_access,
                  "the system's journal has no settings; create one of your own");
  base::OutputFile file{path};
  file.write(
      fmt::format("# See bj_mgr_call(1).\ncontrol_intervals = {}\ntransaction_storage_limit = {}\n",
                  intervals, storage_limit));
  file.commit();
}

int OpenJournals::open(const base::Path& path) {
  Journal::read(path);
  for (const char* key : {kKnown, kOpenings}) {
    Context::Entry paths = context_.get(key);
    if (key == kOpenings || std::ranges::count(paths, path.native()) == 0) paths.push_back(path);
    context_.set(key, std::move(paths));
  }
  return id_of(path).value();
}

void OpenJournals::close(int id) {
  const std::string path = path_of(id);
  Context::Entry openings = context_.get(kOpenings);
  openings.erase(std::ranges::find(openings, path));
  context_.set(kOpenings, std::move(openings));
  if (!id_of(path) && context_.get("journal") == Context::Entry{path}) context_.set("journal", {});
}

std::optional<int> OpenJournals::id_of(const base::Path& path) const {
  if (std::ranges::count(context_.get(kOpenings), path.native()) == 0) return std::nullopt;
  const Context::Entry& known = context_.get(kKnown);
  return static_cast<int>(std::ranges::find(known, path.native()) - known.begin()) + 1;
}

base::Path OpenJournals::path_of(int id) const {
  const Context::Entry& known = context_.get(kKnown);
  const auto at = static_cast<std::size_t>(id) - 1;
  if (at < known.size() && id_of(known[at])) return known[at];
  throw failure(dm_error_bj_not_open, "no before journal is open with the id {}", id);
}

std::vector<base::Path> OpenJournals::all() const {
  std::vector<base::Path> paths;
  for (const std::string& path : context_.get(kKnown)) {
    if (id_of(path)) paths.emplace_back(path);
  }
  return paths;
}

base::Path OpenJournals::default_path() const {
  if (const Context::Entry& chosen = context_.get("journal"); !chosen.empty())
    return chosen.front();
  const Context::Entry& openings = context_.get(kOpenings);
  return openings.empty() ? Journal::system_default() : base::Path{openings.back()};
}

}  // namespace reliquary::mrds
