#include <algorithm>

#include "base/process.h"
#include "cmd/image/utility.h"
#include "image/protection.h"

namespace reliquary::image {
namespace {

/// The parts of SHOW's report, all from one snapshot.
struct Report {
  const Subject& subject;
  const table::View& view;
  const Root& root = subject.root;
  Settings settings = Settings::of(*view.catalog);

  std::string maint() const {
    return fmt::format("Maintenance word is {}present.\n",
                       has_maintenance_word(*view.catalog) ? "" : "not ");
  }

  std::string ciupdate() const {
    return fmt::format(
        "Critical item update is {}.\n",
        std::array{"disallowed", "allowed", "on"}.at(static_cast<std::size_t>(settings.ciupdate)));
  }

  std::string subsystems() const {
    return fmt::format("Subsystem access is {}.\n",
                       std::array{"NONE", "READ", "", "READ/WRITE"}.at(
                           static_cast<std::size_t>(settings.subsystems)));
  }

  std::string language() const {
    return fmt::format("The language is {}, and the character set is {}.\n",
                       languages()[root.language].name, root.charset);
  }

  std::string flags() const {
    const bool expands = std::ranges::any_of(
        root.sets, [](const Set& it) { return it.initial != 0 && it.initial != it.capacity; });
    return fmt::format(
        "Root file version is C{}.\nLogging is {}.\nThe files are {}released.\n"
        "Dynamic capacity expansion is {}used.\n{}BTREEMODE1 is {}, wildcard = \"{}\"\n",
        root.version(), subject.database.settings().logging ? "enabled" : "disabled",
        is_released(subject.database.directory()) ? "" : "not ", expands ? "" : "not ",
        root.indexed_sets() > 0 ? "Database has at least one indexed data set.\n" : "",
        settings.btree_mode1 ? "on" : "off", settings.wildcard);
  }

  std::string passwords() const {
    const std::vector<int> classes = classes_with_passwords(view.catalog->access);
    if (classes.empty()) return "No class has a password.\n";
    return fmt::format("Classes with passwords: {}\n", fmt::join(classes, ", "));
  }

  std::string capacity() const {
    static constexpr std::string_view kRow = "{:16}  {:4}  {:>10}  {:>10}  {:>5}\n";
    std::string out = fmt::format(kRow, "Data Set Name", "Type", "Entries", "Capacity", "%Full");
    for (std::size_t at = 0; at < root.sets.size(); ++at) {
      const Set& set = root.sets[at];
      const table::Table* table = find_table(*view.catalog, at);
      const auto entries =
          static_cast<std::int64_t>(table != nullptr ? view.tree(table->id).size() : 0);
      out += fmt::format(kRow, set.name, static_cast<char>(set.kind),
                         table != nullptr ? std::to_string(entries) : "uncreated",
                         set.capacity == kUnlimited ? "unlimited" : std::to_string(set.capacity),
                         100 * entries / set.capacity);
    }
    return out;
  }

  std::string indexes() const {
    if (root.indexed_sets() == 0) return "Database root version < \"C\"4; there are no indexes.\n";
    static constexpr std::string_view kRow = "{:16}  {:4}  {}\n";
    std::string out = fmt::format(kRow, "Data Set Name", "Type", "Indexed?");
    for (const Set& set : root.sets) {
      if (set.is_master())
        out +=
            fmt::format(kRow, set.name, static_cast<char>(set.kind), set.is_indexed ? "YES" : "NO");
    }
    return out + base::count_of(root.indexed_sets(), "indexed dataset") + '\n';
  }

  std::string users() const {
    std::string out;
    for (const Sharer& it : sharers_of(subject.database.directory()))
      out += fmt::format("Mode {}: {} ({})\n", it.mode, it.holder.name(),
                         base::names_of_process(it.holder.process.id).command);
    return out.empty() ? "No one has the database open.\n" : out;
  }

  std::string what_is(const Lock& lock) const {
    if (!lock.set) return "the database";
    const Set& set = root.sets.at(*lock.set);
    return lock.field ? fmt::format("entries of {}, by {}", set.name,
                                    root.item_of(set.fields.at(*lock.field)).name)
                      : set.name;
  }

  std::string locks() const {
    std::string out;
    for (const Sharer& it : sharers_of(subject.database.directory())) {
      for (const Lock& lock : it.held)
        out += fmt::format("Held by {}: {}\n", it.holder.name(), what_is(lock));
      for (const Lock& lock : it.awaited)
        out += fmt::format("Awaited by {}: {}\n", it.holder.name(), what_is(lock));
    }
    return out.empty() ? "There are no locks.\n" : out;
  }

  std::string all() const {
    return maint() + passwords() + flags() + ciupdate() + subsystems() + language() + '\n' +
           capacity() + '\n' + users() + locks();
  }
};

struct Topic {
  std::string_view name;
  std::string (Report::*text)() const;
};

constexpr std::array<Topic, 13> kTopics{{{"ALL", &Report::all},
                                         {"CAP[ACITY", &Report::capacity},
                                         {"CIUPDATE", &Report::ciupdate},
                                         {"FLAGS", &Report::flags},
                                         {"INDEX", &Report::indexes},
                                         {"INDEXES", &Report::indexes},
                                         {"INDICES", &Report::indexes},
                                         {"LANG[UAGE", &Report::language},
                                         {"LOCKS", &Report::locks},
                                         {"MAINT", &Report::maint},
                                         {"PASS[WORDS", &Report::passwords},
                                         {"SUB[SYSTEMS", &Report::subsystems},
                                         {"USERS", &Report::users}}};

}  // namespace

std::string show(const Subject& subject, Words& words) {
  const Topic& topic = kTopics[words.at_end() ? 0 : words.choose(base::names_of(kTopics))];
  words.finish();
  const table::Snapshot snapshot = subject.database.snapshot();
  return fmt::format("For database {}\n\n{}", subject.root.name,
                     (Report{subject, snapshot.view()}.*topic.text)());
}

}  // namespace reliquary::image
