#include "cmd/image/utility.h"

#include <optional>
#include <ranges>

#include "base/whole_number.h"
#include "image/protection.h"

namespace reliquary::image {
namespace {

using base::Error;
using base::Fault;

std::size_t set_named(const Root& root, const std::string& name) {
  const std::size_t at = base::parse_whole_number<std::size_t>(name).value_or(0) - 1;
  if (at < root.sets.size()) return at;
  if (const auto found = position_of(root.sets, base::upper_case(name))) return *found;
  throw Error{Fault::not_found, "{} has no data set {}{}", root.name, base::quote(name),
              base::suggest(base::names_of(root.sets), name)};
}

/// Keeps everyone else out.
Share exclusive_use(const Subject& subject) {
  std::vector<std::uint64_t> tables;
  for (const table::Table& table : subject.database.snapshot().view().catalog->tables)
    tables.push_back(table.id.value);
  return {subject.database.directory(), 3, std::move(tables)};
}

void set_btree_mode(Words& words, Settings& settings) {
  settings.btree_mode1 = words.choose({"OFF", "ON"}) == 1;
  if (!words.accept(",")) return;
  if (words.accept("WILDCARD")) words.expect("=");
  const std::string wildcard = words.take_rest();
  settings.wildcard = checked_wildcard(wildcard.size() == 1 ? wildcard.front() : ' ');
}

void set_class_password(Words& words, table::Transaction& transaction) {
  const auto user_class = base::parse_whole_number<int>(words.take("a class"));
  if (!user_class || *user_class < 1 || *user_class >= kClasses)
    throw Error{Fault::bad_value, "a class with a password is from 1 to {}", kClasses - 1};
  words.expect("=");
  const std::string password = words.take_rest();
  check_password(password, "password");
  table::Access access = transaction.view().catalog->access;
  set_password(access, *user_class, password);
  transaction.set_access(std::move(access));
}

void set_set_capacity(Words& words, table::Transaction& transaction, Root& root) {
  const std::size_t set = set_named(root, words.take("a data set"));
  words.expect("=");
  const auto capacity =
      words.accept("UNLIMITED")
          ? kUnlimited
          : base::parse_whole_number<std::int64_t>(words.take("a capacity")).value_or(0);
  if (capacity < 1 || capacity > kUnlimited)
    throw Error{Fault::bad_value, "a capacity is from 1 to {}, or UNLIMITED", kUnlimited};
  set_capacity(transaction, root, set, capacity);
}

}  // namespace

const std::vector<Utility::Verb>& Utility::verbs() {
  static const std::vector<Verb> all{
      {"C[REATE", "BASE", &Utility::create},
      {"ER[ASE", "BASE", &Utility::erase},
      {"P[URGE", "BASE", &Utility::purge},
      {"SH[OW",
       "BASE ALL|CAPACITY|CIUPDATE|FLAGS|INDEX|LANGUAGE|LOCKS|MAINT|PASSWORDS|SUBSYSTEMS|USERS",
       &Utility::show},
      {"SET",
       "BASE BTREEMODE1=ON|OFF[,c] | CAPACITY set=n|UNLIMITED | CIUPDATE=ON|ALLOWED|DISALLOWED\n"
       "      | MAINT=word | PASSWORD class=word | SUBSYSTEMS=NONE|READ|RW",
       &Utility::set},
      {"ADDI[NDEX", "BASE FOR ALL|set,...", &Utility::add_index},
      {"DROPI[NDEX", "BASE FOR ALL|set,...", &Utility::drop_index},
      {"REBUILDI[NDEX", "BASE FOR ALL|set,...", &Utility::rebuild_index},
      {"R[ELEASE", "BASE", &Utility::release},
      {"SE[CURE", "BASE", &Utility::secure},
      {"H[ELP", "[command]", &Utility::print_help},
      {"E[XIT", "", &Utility::quit}};
  return all;
}

std::string Utility::help() {
  std::string text = "BASE is a database, and then perhaps /maintenance-word. The commands are:\n";
  for (const Verb& verb : verbs()) text += line_for(verb);
  return text;
}

std::string Utility::line_for(const Verb& verb) {
  return fmt::format("    {}{}{}{}\n", verb.name,
                     verb.name.find('[') != std::string_view::npos ? "]" : "",
                     verb.syntax.empty() ? "" : " ", verb.syntax);
}

std::vector<std::string> Utility::names() {
  std::vector<std::string> all;
  for (const Verb& verb : verbs()) all.push_back(base::lower_case(in_full(verb.name)));
  return all;
}

void Utility::run(std::string_view line) {
  Words words{line};
  words.accept(">>");
  for (const char* absent : {"ACTIVATE", "DEACTIVATE", "DETACH", "DISABLE", "DO", "ENABLE",
                             "LISTREDO", "MOVE", "REDO", "VERIFY"}) {
    if (words.accept(absent))
      throw Error{Fault::refused,
                  "{} is absent: it served MPE's files, logs, remote access or terminals", absent}
          .advise("logging and recovery are always on");
  }

  if (!words.at_end()) (this->*verbs()[words.choose(base::names_of(verbs()))].run)(words);
}

Subject Utility::open(Words& words, bool defines_word) const {
  std::string name = words.take("a database", {});
  std::string word;
  if (const std::size_t slash = name.rfind('/');
      slash != std::string::npos && !store::is_database(locate_base(name)) && slash > 0 &&
      store::is_database(locate_base(name.substr(0, slash)))) {
    word = name.substr(slash + 1);
    name.resize(slash);
  }
  table::Options options = options_;
  if (const auto password = std::exchange(options.password, {}); password && word.empty())
    word = *password;
  options.overrides_protection = true;
  auto database = table::Database::open(locate_base(name), std::move(options));
  const auto catalog = database.snapshot().view().catalog;
  Root root = read_root(*catalog, database.directory());
  const bool is_proven = !word.empty() && is_maintenance_word(*catalog, word);
  if (!word.empty() && !is_proven && has_maintenance_word(*catalog))
    throw Error{Fault::refused, "permission denied: that is not the maintenance word of {}",
                root.name};
  if (!is_proven && !database.holds_files())
    throw Error{
        Fault::refused,
        "permission denied: only the creator of {} may do that without its maintenance word",
        root.name};
  if (!word.empty() && !is_proven && !defines_word)
    command_.warn(fmt::format("{} has no maintenance word", root.name));
  return {std::move(database), std::move(root), std::move(word)};
}

void Utility::say(std::string_view outcome) const {
  for (const auto part : std::views::split(outcome, '\n')) {
    const std::string_view line{part.begin(), part.end()};
    is_dry_run_ ? cli::print(fmt::format("Dry run: {}\n", line)) : command_.note(line);
  }
}

void Utility::change(Subject& subject, const Change& work) const {
  const Share alone = exclusive_use(subject);
  table::Transaction transaction{subject.database};
  std::string outcome;
  transaction.statement([&](const table::View& before) {
    subject.root = read_root(*before.catalog, subject.database.directory());
    outcome = work(transaction);
  });
  if (!is_dry_run_) transaction.commit();
  say(outcome);
}

void Utility::create(Words& words) {
  Subject it = open(words, true);
  words.finish();
  change(it, [&](table::Transaction& transaction) {
    if (create_sets(transaction, it.root) == 0)
      throw Error{Fault::exists, "{} has been created already", it.root.name}.advise(
          "ERASE would empty it");
    if (!it.word.empty()) set_maintenance_word(transaction, it.word);
    return fmt::format("Database {} has been CREATED.", it.root.name);
  });
}

void Utility::erase(Words& words) {
  Subject it = open(words);
  words.finish();
  change(it, [&](table::Transaction& transaction) {
    return fmt::format("Database {} has been ERASED (#entries = {}).", it.root.name,
                       erase_sets(transaction, it.root));
  });
}

void Utility::purge(Words& words) {
  std::optional<Subject> it = open(words);
  words.finish();
  const base::Path directory = it->database.directory();
  const std::string outcome = fmt::format("Database {} has been PURGED.", it->root.name);
  const Share alone = exclusive_use(*it);
  it.reset();
  if (!is_dry_run_) store::destroy(directory);
  say(outcome);
}

void Utility::set(Words& words) {
  enum Option : std::uint8_t { kBtree, kCiupdate, kSubsystems, kMaint, kPassword, kCapacity };
  Subject it = open(words);
  const std::size_t option =
      words.choose({"BTREEMODE1", "CIUPDATE", "SUB[SYSTEMS", "MAINT", "PASS[WORD", "CAP[ACITY"});
  if (option < kPassword) words.expect("=");
  if ((option == kMaint || option == kPassword) && !it.database.holds_files())
    throw Error{Fault::refused, "permission denied: only the creator of {} may set that",
                it.root.name};
  change(it, [&](table::Transaction& transaction) {
    using Subsystems = Settings::Subsystems;
    Settings settings = Settings::of(*transaction.view().catalog);
    if (option == kBtree) set_btree_mode(words, settings);
    if (option == kCiupdate)
      settings.ciupdate =
          static_cast<Settings::Ciupdate>(words.choose({"DISALLOWED", "ALLOWED", "ON"}));
    if (option == kSubsystems)
      settings.subsystems =
          std::array{Subsystems::none, Subsystems::read,
                     Subsystems::read_write}[words.choose({"NONE", "READ", "RW"})];
    if (option == kMaint) set_maintenance_word(transaction, words.take_rest());
    if (option == kPassword) set_class_password(words, transaction);
    if (option == kCapacity) set_set_capacity(words, transaction, it.root);
    words.finish();
    settings.save(transaction);
    return fmt::format("Database {} has been changed.", it.root.name);
  });
}

void Utility::show(Words& words) { cli::print(image::show(open(words), words)); }

void Utility::change_indexes(Words& words, IndexChange how) {
  Subject it = open(words);
  words.expect("FOR");
  std::vector<std::size_t> sets;
  const bool is_for_all = words.accept("ALL");
  for (bool more = !is_for_all; more; more = words.accept(","))
    sets.push_back(set_named(it.root, words.take("a data set")));
  words.finish();
  change(it, [&](table::Transaction& transaction) {
    for (std::size_t at = 0; is_for_all && at < it.root.sets.size(); ++at) {
      const Set& set = it.root.sets[at];
      if (set.is_master() && set.is_indexed != (how == IndexChange::add)) sets.push_back(at);
    }
    if (sets.empty())
      command_.warn(fmt::format("{} has no master {} an index", it.root.name,
                                how == IndexChange::add ? "without" : "with"));
    std::string outcome =
        is_for_all ? fmt::format("Found {}.\n", base::count_of(sets.size(), "master dataset")) : "";
    for (const std::size_t at : sets) {
      change_index(transaction, it.root, at, how);
      const table::View& view = transaction.view();
      outcome += fmt::format("{} set# {} (#entries = {}, capacity = {})\n",
                             std::array{"Adding index to", "Dropping index from",
                                        "Rebuilding index for"}[static_cast<std::size_t>(how) - 1],
                             at + 1, view.tree(table_of(*view.catalog, it.root, at).id).size(),
                             it.root.sets[at].capacity);
    }
    return outcome + "Done.";
  });
}

void Utility::change_security(Words& words, bool releases) {
  const Subject it = open(words);
  words.finish();
  if (!is_dry_run_) set_released(it.database.directory(), releases);
  say(fmt::format("Database {} has been {}.", it.root.name, releases ? "RELEASED" : "SECURED"));
}

void Utility::print_help(Words& words) {
  const std::string text =
      words.at_end() ? help() : line_for(verbs()[words.choose(base::names_of(verbs()))]);
  words.finish();
  cli::print(text);
}

void Utility::quit(Words& words) {
  words.finish();
  is_over_ = true;
}

}  // namespace reliquary::image
