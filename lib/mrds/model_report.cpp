#include "mrds/model_report.h"

#include <fmt/ranges.h>

#include <algorithm>
#include <numeric>
#include <ranges>

#include "mrds/data_base.h"
#include "mrds/errors.h"
#include "mrds/model.h"

namespace reliquary::mrds {
namespace {

/// The positions of the items that are named; or with no names, of all, in alphabetical order.
template <class Item>
std::vector<std::size_t> choose(const std::vector<Item>& items,
                                const std::vector<std::string>& names, mrds_code code = {},
                                std::string_view what = {}) {
  std::vector<std::size_t> chosen;
  for (const std::string& name : names) chosen.push_back(position_of(items, name, code, what));
  if (!names.empty()) return chosen;
  chosen.resize(items.size());
  std::iota(chosen.begin(), chosen.end(), 0);
  std::ranges::stable_sort(chosen, {},
                           [&](std::size_t at) -> const std::string& { return items[at].name; });
  return chosen;
}

std::string_view role_of(const Relation::Member& member) {
  if (member.is_key) return member.is_indexed ? "Key Index" : "Key";
  return member.is_indexed ? "Data Index" : "Data";
}

class ModelReport {
 public:
  ModelReport(const table::Database& database, const ModelDisplay& display)
      : database_{database},
        catalog_{database.snapshot().view().catalog},
        model_{Model::read(*catalog_)},
        display_{display} {}

  std::string describe() && {
    const ModelDisplay& it = display_;
    const bool has_part = it.domains || it.attributes || it.relations || it.indexes || it.history ||
                          it.crosses_domains || it.crosses_attributes;
    if (it.header.value_or(it.detail == Detail::full && !has_part)) header();
    if (it.domains) domains();
    if (it.attributes) attributes();
    if (it.relations || (!has_part && !it.header.value_or(false))) {
      for (const Relation* each : relations_named(it.relations)) relation(*each);
    }
    if (it.indexes) indexes();
    if (it.crosses_domains) cross_domains();
    if (it.crosses_attributes) cross_attributes();
    if (it.history) history();
    return text_.substr(std::min(text_.find_first_not_of('\n'), text_.size()));
  }

  std::string source() && {
    add("/* Created from {}\n                {} */\n", in_comment(full_path(database_.directory())),
        multics_time(base::now()));
    std::vector<std::string> items;
    for (const std::size_t at : choose(model_.domains, {})) {
      const Domain& it = model_.domains[at];
      items.push_back(fmt::format(
          "{}\n          {}", it.name,
          display_.detail == Detail::brief ? it.declaration.brief() : it.declaration.text()));
      for (const std::string& option : it.options()) items.back() += "\n          " + option;
    }
    statement("domain", items);
    for (const std::size_t at : choose(model_.attributes, {})) {
      const auto& [name, domain] = model_.attributes[at];
      if (name != model_.domains[domain].name)
        items.push_back(fmt::format("{:19} {}", name, model_.domains[domain].name));
    }
    statement("attribute", items);
    for (const Relation& it : model_.relations) {
      std::vector<std::string> members;
      for (const Relation::Member& member : it.members)
        members.push_back(model_.name_of(member) + (member.is_key ? "*" : ""));
      items.push_back(fmt::format("{:19} ({})", it.name, fmt::join(members, " ")));
    }
    statement("relation", items);
    for (const Relation& it : model_.relations) {
      if (!indexed_in(it).empty())
        items.push_back(fmt::format("{:19} ({})", it.name, fmt::join(indexed_in(it), " ")));
    }
    statement("index", items);
    return std::move(text_);
  }

 private:
  template <class... Args>
  void add(fmt::format_string<Args...> format, Args&&... args) {
    text_ += fmt::format(format, std::forward<Args>(args)...);
  }

  /// Uses up the items.
  void statement(std::string_view keyword, std::vector<std::string>& items) {
    if (!items.empty()) add("\n{}:\n     {};\n", keyword, fmt::join(items, ",\n     "));
    items.clear();
  }

  std::vector<const Relation*> relations_named(const ModelDisplay::Choice& names) const {
    std::vector<const Relation*> chosen;
    for (const std::size_t at : choose(model_.relations, names.value_or(std::vector<std::string>{}),
                                       mrds_error_no_model_rel, "relation"))
      chosen.push_back(&model_.relations[at]);
    return chosen;
  }

  base::Names indexed_in(const Relation& relation) const {
    base::Names names;
    for (const Relation::Member& member : relation.members) {
      if (member.is_indexed) names.emplace_back(model_.name_of(member));
    }
    return names;
  }

  void header() {
    const Origin origin = Origin::of_model(database_, *catalog_);
    add("DATA MODEL FOR {} DATA BASE {}\n", origin.type.is_managed ? "DATA MANAGEMENT" : "VFILE",
        full_path(database_.directory()).native());
    if (origin.type.is_managed) add("File modes: {}\n", origin.type.modes());
    if (catalog_->access.is_secured) add("Data base secured.\n");
    add("\nVersion:           {}\nCreated by:        {}\nCreated on:        {}\n", kModelVersion,
        origin.creator, multics_time(origin.created));
    add("\nTotal Domains:     {}\nTotal Attributes:  {}\nTotal Relations:   {}\n",
        model_.domains.size(), model_.attributes.size(), model_.relations.size());
    if (!catalog_->access.subschemas.empty())
      add("Installed Submodels: {}\n", fmt::join(base::names_of(catalog_->access.subschemas), " "));
  }

  void domain_info(const Domain& it, int indent) {
    add("{:{}}name: {}\n{:{}}dcl:  {}\n", "", indent, it.name, "", indent, it.declaration.text());
    for (const std::string& option : it.options()) add("{:{}}      {}\n", "", indent, option);
  }

  bool is_short() const { return display_.detail <= Detail::brief; }
  void title(std::string_view words) {
    text_ += display_.detail == Detail::names ? "" : fmt::format("\n{}:\n", words);
  }
  void name(std::string_view text) {
    add("{}{}\n", display_.detail == Detail::names ? "" : "     ", text);
  }

  void domains() {
    title("DOMAINS");
    for (const std::size_t at :
         choose(model_.domains, *display_.domains, mrds_error_no_model_dom, "domain")) {
      const Domain& it = model_.domains[at];
      if (display_.only_unreferenced_domains && model_.is_domain_referenced(at)) continue;
      if (display_.detail == Detail::full) {
        domain_info(it, 5);
      } else {
        name(is_short() ? it.name : fmt::format("{:31} {}", it.name, it.declaration.brief()));
      }
    }
  }

  void attributes() {
    title("ATTRIBUTES");
    for (const std::size_t at :
         choose(model_.attributes, *display_.attributes, mrds_error_no_model_attr, "attribute")) {
      const Domain& domain = model_.domains[model_.attributes[at].domain];
      if (display_.only_unreferenced_attributes && !model_.relations_with(at).empty()) continue;
      name(display_.detail != Detail::usual ? model_.attributes[at].name
                                            : fmt::format("{:31} {}", model_.attributes[at].name,
                                                          domain.user_declaration().brief()));
      if (display_.detail == Detail::full) domain_info(domain, 10);
    }
  }

  void relation(const Relation& it) {
    if (display_.detail == Detail::names) return name(it.name);
    if (display_.detail == Detail::full) return full_relation(it);
    add("\nRELATION: {}\n     ATTRIBUTES:\n", it.name);
    for (const Relation::Member& member : it.members) {
      if (is_short()) {
        add("          {}\n", model_.name_of(member));
      } else {
        add("          {:31} {}\n               {}\n", model_.name_of(member), role_of(member),
            model_.domain_of(member).user_declaration().brief());
      }
    }
  }

  void full_relation(const Relation& it) {
    constexpr int kWord = 36;
    constexpr int kByte = 9;
    std::vector<int> offsets;
    int key_bits = 0;
    int bits = 0;
    for (const Relation::Member& member : it.members) {
      const Declaration& held = model_.domain_of(member).declaration;
      const int unit =
          held.aligned ? kWord
                       : (held.decimal || held.form == Declaration::Form::character ? kByte : 1);
      bits = offsets.emplace_back((bits + unit - 1) / unit * unit) + held.bits();
      key_bits += member.is_key ? held.bits() : 0;
    }
    add("\nRELATION NAME:  {}\n\n  Number attributes:   {}\n  Key length (bits):   {}\n  Data "
        "Length (bits):  {}\n\n  ATTRIBUTES:\n",
        it.name, it.members.size(), key_bits, bits);
    for (std::size_t at = 0; const Relation::Member& member : it.members) {
      add("\n     Name:    {}\n     Type:    {}\n     Offset:  {} (bits)\n     Length:  {} "
          "(bits)\n     Domain_info:\n",
          model_.name_of(member), role_of(member), offsets[at++],
          model_.domain_of(member).declaration.bits());
      domain_info(model_.domain_of(member), 8);
    }
  }

  void indexes() {
    title("INDEXED RELATIONS");
    for (const Relation* it : relations_named(display_.indexes)) {
      const base::Names names = indexed_in(*it);
      if (!names.empty())
        name(display_.detail == Detail::names
                 ? it->name
                 : fmt::format("{:31} {}", it->name, fmt::join(names, " ")));
    }
  }

  void cross_line(const std::string& name, base::Names users) {
    std::ranges::sort(users);
    add("{}\n", base::trim(fmt::format("{:31} {}", name, fmt::join(users, " "))));
  }

  void cross_domains() {
    add("\n{:31} ATTRIBUTES\n", "DOMAIN");
    for (const std::size_t domain : choose(model_.domains, {})) {
      base::Names users;
      for (const Attribute& it : model_.attributes) {
        if (it.domain == domain) users.emplace_back(it.name);
      }
      cross_line(model_.domains[domain].name, users);
    }
  }

  void cross_attributes() {
    add("\n{:31} RELATIONS\n", "ATTRIBUTE");
    for (const std::size_t at : choose(model_.attributes, {}))
      cross_line(model_.attributes[at].name, model_.relations_with(at));
  }

  void history() {
    const std::vector<Event> events = read_history(*catalog_);
    add("\n{}\n",
        events.empty() ? "The data base has not been restructured." : "RESTRUCTURING HISTORY:");
    for (const auto& [time, user, request] : events | std::views::reverse)
      add("     {}  {}  {}\n", multics_time(time), user, request);
  }

  const table::Database& database_;
  std::shared_ptr<const table::Catalog> catalog_;
  Model model_;
  const ModelDisplay& display_;
  std::string text_;
};

}  // namespace

std::string describe_model(const table::Database& database, const ModelDisplay& display) {
  return display.as_source ? ModelReport{database, display}.source()
                           : ModelReport{database, display}.describe();
}

}  // namespace reliquary::mrds
