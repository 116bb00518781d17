#include "mrds/data_base.h"

#include <algorithm>
#include <array>
#include <ctime>
#include <sstream>

#include "base/names.h"
#include "base/process.h"
#include "base/utf8.h"
#include "mrds/errors.h"

namespace reliquary::mrds {
namespace {

namespace fs = std::filesystem;
using base::Error;
using base::Fault;

constexpr const char* kOriginNote = "mrds.created";
constexpr const char* kModesNote = "mrds.data_management_file";
constexpr std::string_view kHistoryNote = "mrds.history.";

bool is_there(const base::Path& path) {
  std::error_code ignored;
  return fs::exists(fs::symlink_status(path, ignored));
}

bool is_installed_place(const base::Path& path) {
  return path.parent_path().filename() == table::Window::kInstalled;
}

table::Database open_at(const base::Path& path, table::Options options, mrds_code if_absent) {
  options.heeds_claims = false;
  return naming(Fault::not_found, if_absent,
                [&] { return table::Database::open(path, std::move(options)); });
}

Event parse_event(const std::string& note) {
  std::istringstream words{note};
  std::string moment;
  Event event;
  std::getline(words >> moment >> event.user >> std::ws, event.request, '\0');
  event.time = base::parse_moment(moment);
  return event;
}

}  // namespace

base::Path host_path(const std::string& given) {
  if (is_there(given)) return given;
  std::string path;
  for (const char c : given) path += c == '>' ? "/" : (c == '<' ? "../" : std::string{c});
  return path;
}

base::Path source_path(const std::string& given, std::string_view suffix) {
  const base::Path path = host_path(given);
  const base::Path suffixed = host_path(given + std::string{suffix});
  std::error_code ignored;
  const bool is_exact = given == "-" || given.ends_with(suffix) ||
                        (!is_there(suffixed) && is_there(path) && !fs::is_directory(path, ignored));
  return is_exact ? path : suffixed;
}

base::Path full_path(const base::Path& path) {
  std::error_code failed;
  const base::Path directory = fs::weakly_canonical(fs::absolute(base::directory_of(path)), failed);
  const base::Path full =
      ((failed ? fs::absolute(base::directory_of(path)) : directory) / path.filename())
          .lexically_normal();
  return full.has_filename() ? full : full.parent_path();
}

base::Path locate(const std::string& given) {
  const base::Path path = is_there(given + ".db") ? base::Path{given} : host_path(given);
  base::Path model = store::locate(path.native());
  const base::Path submodel = base::Path{path} += ".dsm";
  if (store::names_subschema(model) || store::is_database(model)) return model;
  return is_there(submodel) || is_installed_place(submodel) ? submodel : model;
}

table::Database open_view(const std::string& given, table::Options options) {
  return open_at(locate(given), std::move(options), mrds_error_no_model_submodel);
}

table::Database open_model(const std::string& given, table::Options options) {
  const base::Path path = locate(given);
  if (store::names_subschema(path))
    throw failure(mrds_error_no_database, "{} is a submodel, and a data base is wanted",
                  path.native());
  return open_at(path, std::move(options), mrds_error_no_database);
}

table::Database open_submodel(const std::string& given, table::Options options) {
  if (given.ends_with(".db"))
    throw failure(mrds_error_not_dsm, "{} is a data base, and a submodel is wanted", given);
  return open_view(given.ends_with(".dsm") ? given : given + ".dsm", std::move(options));
}

base::Path view_path(const table::Database& database) {
  return full_path(database.window() ? database.window()->path() : database.directory());
}

void require_dba(const table::Database& database, std::string_view action) {
  if (database.holds_files()) return;
  throw failure(error_table_insufficient_access,
                "only the DBA of {}, who owns its directory, may {}", database.directory().native(),
                action);
}

bool hides_model(const table::Database& database, const table::Catalog& catalog) {
  return catalog.whole().access.is_secured && !database.holds_files();
}

const table::Table& find_relation(const table::Catalog& catalog, std::string_view name) {
  const auto exact = std::ranges::find(catalog.tables, name, &table::Table::name);
  if (exact != catalog.tables.end()) return *exact;
  const base::Names names = base::names_of(catalog.tables);
  if (const auto found = base::find_name(names, name)) return catalog.tables[*found];
  throw failure(mrds_error_unknown_relation_name, "there is no relation {} in this view{}",
                base::quote(name), base::suggest(names, name));
}

FileType FileType::managed(std::string_view modes) {
  std::array<std::optional<bool>, 3> chosen;
  std::istringstream list{std::string{modes}};
  for (std::string item; std::getline(list, item, ',');) {
    std::string_view mode = base::trim(item);
    const bool is_off = mode.starts_with('^');
    mode.remove_prefix(is_off ? 1 : 0);
    const auto which = base::find_name({"protection", "concurrency", "rollback"},
                                       mode == "protected" ? "protection" : mode);
    if (!which)
      throw Error{Fault::usage, "the modes are protection, concurrency and rollback, not {}",
                  base::quote(mode)};
    chosen.at(*which) = !is_off;
  }
  const bool protection = chosen[0].value_or(true);
  const FileType type{true, protection, chosen[1].value_or(protection),
                      chosen[2].value_or(protection)};
  if (protection || (!type.concurrency && !type.rollback)) return type;
  throw Error{Fault::usage, "the modes concurrency and rollback need protection"};
}

std::string FileType::modes() const {
  const auto sign = [](bool is_on) { return is_on ? "" : "^"; };
  return fmt::format("{}protection,{}concurrency,{}rollback", sign(protection), sign(concurrency),
                     sign(rollback));
}

Origin Origin::of_model(const table::Database& database, const table::Catalog& catalog) {
  const table::Notes& notes = catalog.whole().notes;
  const FileType type =
      notes.contains(kModesNote) ? FileType::managed(notes.at(kModesNote)) : FileType{};
  if (notes.contains(kOriginNote)) {
    const Event event = parse_event(notes.at(kOriginNote));
    return {event.user, event.time, type};
  }
  const auto written = std::chrono::file_clock::to_sys(
      fs::last_write_time(database.directory() / store::kSettingsFile));
  return {base::name_of_account(static_cast<uid_t>(database.owning_account())),
          std::chrono::floor<base::Microseconds>(written), type};
}

Origin Origin::of_view(const table::Database& database, const table::Catalog& catalog) {
  if (!catalog.source) return of_model(database, catalog);
  return {catalog.source->subschema.creator, catalog.source->subschema.created};
}

void Origin::save(table::Transaction& transaction) const {
  transaction.set_note(kOriginNote, fmt::format("{} {}", base::format_moment(created), creator));
  if (type.is_managed) transaction.set_note(kModesNote, type.modes());
}

std::vector<Event> read_history(const table::Catalog& catalog) {
  std::vector<Event> events;
  for (const auto& [key, text] : catalog.whole().notes) {
    if (key.starts_with(kHistoryNote)) events.push_back(parse_event(text));
  }
  return events;
}

void add_to_history(table::Transaction& transaction, const std::string& request) {
  const auto count = std::ranges::count_if(transaction.view().catalog->notes, [](const auto& note) {
    return note.first.starts_with(kHistoryNote);
  });
  transaction.set_note(
      fmt::format("{}{:06}", kHistoryNote, count + 1),
      fmt::format("{} {} {}", base::format_moment(base::now()), base::user_name(), request));
}

std::string multics_time(base::Time time) {
  const std::time_t seconds =
      std::chrono::floor<std::chrono::seconds>(time.time_since_epoch()).count();
  std::tm local{};
  ::localtime_r(&seconds, &local);
  constexpr std::array kDays{"Sun", "Mon", "Tue", "Wed", "Thu", "Fri", "Sat"};
  return fmt::format("{:02}/{:02}/{:02} {:02}{:02}.{} {} {}", local.tm_mon + 1, local.tm_mday,
                     local.tm_year % 100, local.tm_hour, local.tm_min, local.tm_sec / 6,
                     base::lower_case(local.tm_zone),
                     kDays.at(static_cast<std::size_t>(local.tm_wday)));
}

std::string in_comment(const std::string& text) {
  std::string safe = base::printable(text);
  std::ranges::replace(safe, '*', '?');
  return safe;
}

void transact(const table::Database& database,
              const std::function<void(table::Transaction&, const table::View&)>& work) {
  table::Transaction transaction{database};
  transaction.statement([&](const table::View& before) { work(transaction, before); });
  transaction.commit();
}

void set_secured(const table::Database& database, bool is_secured) {
  require_dba(database, "secure it");
  transact(database, [&](table::Transaction& transaction, const table::View& before) {
    table::Access access = before.catalog->access;
    access.is_secured = is_secured;
    transaction.set_access(std::move(access));
  });
}

}  // namespace reliquary::mrds
