#include "cmd/mrds/restructure_requests.h"

#include <fmt/ranges.h>

#include <algorithm>
#include <sstream>

#include "mrds/create.h"
#include "mrds/errors.h"

namespace reliquary::mrds {
namespace {

using base::Error;
using base::Fault;
using Count = cli::Parameter::Count;

FileType type_named(const Words& words) {
  const auto kind = words.empty()
                        ? std::nullopt
                        : base::find_name({"vfile", "vfile_", "vf", "data_management_file", "dmf"},
                                          words.front());
  if (!kind || words.size() > (*kind < 3 ? 1 : 2))
    throw Error{Fault::usage, "-relation_type takes vfile, or dmf and perhaps its modes"};
  return *kind < 3 ? FileType{} : FileType::managed(words.size() > 1 ? words.back() : "");
}

/// Lists of attributes may be given as one word or as many.
Words split_again(const Words& words) {
  Words split;
  for (const std::string& word : words) {
    std::istringstream parts{word};
    for (std::string part; parts >> part;) split.push_back(part);
  }
  return split;
}

std::string quoted_list(const base::Names& names) {
  Words quoted;
  for (const std::string_view name : names) quoted.push_back(base::quote(name));
  return fmt::to_string(fmt::join(quoted, " and "));
}

/// A sentence on what uses a domain or an attribute, if any relation does.
std::string uses_of(const Model& model, std::size_t position, bool is_domain) {
  base::Names attributes;
  base::Names relations;
  for (std::size_t at = 0; at < model.attributes.size(); ++at) {
    if ((is_domain ? model.attributes[at].domain : at) != position) continue;
    attributes.emplace_back(model.attributes[at].name);
    for (const std::string_view name : model.relations_with(at)) {
      if (std::ranges::count(relations, name) == 0) relations.push_back(name);
    }
  }
  if (relations.empty()) return "";
  const std::string where =
      fmt::format("relation{} {}.", relations.size() > 1 ? "s" : "", quoted_list(relations));
  if (!is_domain) return fmt::format("Attribute {} is used in {}", quoted_list(attributes), where);
  return fmt::format("Domain {} is that of {}, in {}", model.domains[position].name,
                     quoted_list(attributes), where);
}

/// Adds -brief and -long, and returns what runs work whose error `code` they may silence.
auto add_silence(Call& call, mrds_code code) {
  return [&brief = call.flag("--brief,--bf", "say nothing if there is none", "--long,--lg"),
          code](const std::function<void()>& work) {
    try {
      work();
    } catch (Error& error) {
      if (!brief || classify(error) != code) throw;
    }
  };
}

}  // namespace

std::function<bool(Subsystem&)> Restructurer::add_readying(cli::Command& command) {
  auto& path = command.keep<std::string>();
  const auto set_path = [&path](const std::string& text) { path = text; };
  command.add({"DB", "", "the data base, which can be created", Count::optional, set_path});
  command.add({"--pathname,--pn", "DB", "the same", Count::optional, set_path});
  const auto& force = command.flag("--force,--fc", "create it without asking", "--no_force,--nfc");
  const auto& wait = command.parsed(
      "--quiesce_wait_time,--qwt", "SECONDS", "how long to wait for its users to close it (0)",
      [](const std::string& text) { return cli::parse_wait(text, "-quiesce_wait_time"); });
  const auto& type =
      command.words("--relation_type,--rt", "TYPE [MODES]", "for a new one: vfile, or dmf");
  return [&, this](Subsystem& subsystem) {
    if (path.empty()) return false;
    const CreateRequest request{.type = type ? type_named(*type) : FileType{}};
    if (ready_)
      throw failure(mrds_error_hold_quiesced_db, "{} is ready; free_db frees it",
                    ready_->database().directory().native());
    if (const base::Path directory = locate(path);
        !store::is_database(directory) && !store::names_subschema(directory)) {
      if (!force &&
          !subsystem.confirm(
              fmt::format("There is no data base {}. Create it?", directory.native()), "-force"))
        return true;
      create_data_base(directory, {}, request, options_);
    }
    ready_.emplace(open_model(path, options_), wait.value_or(std::chrono::milliseconds{}));
    return true;
  };
}

Restructuring& Restructurer::ready(const Call& call) {
  if (!ready_) throw failure(mrds_error_no_db_path, "no data base is ready; ready_db readies one");
  Words words = call.typed;
  words.front() = call.subsystem.find(words.front()).names.front();
  ready_->announce(cli::line_of(words));
  return *ready_;
}

void Restructurer::identify(Call& call) {
  if (call.read())
    call.give(fmt::format("rmdb {}{}", kSubsystemVersion,
                          ready_ ? ": " + full_path(ready_->database().directory()).native() : ""));
}

void Restructurer::create_domain(Call& call) {
  const auto& name = call.argument("NAME", "the new domain");
  const auto& type = call.list("TYPE", "", "its PL/I declaration", Count::at_least_one);
  Domain domain;
  const auto add_procedure = [&](std::string names, std::string help, std::string& held) {
    call.add({std::move(names), "PATH", std::move(help), Count::optional,
              [&held](const std::string& path) {
                if (path.empty() || path.starts_with('-') ||
                    path.find_first_of(" \t\n,;*") != std::string::npos)
                  throw Error{Fault::usage, "{} is not a procedure's pathname", base::quote(path)};
                held = path;
              }});
  };
  add_procedure("--check_procedure,--check_proc,--chkp", "what checks each value",
                domain.check_procedure);
  add_procedure("--encode_procedure,--encode_proc,--encp", "what encodes it",
                domain.encode_procedure);
  add_procedure("--decode_procedure,--decode_proc,--decp", "what decodes it",
                domain.decode_procedure);
  const auto& outer = call.option("--decode_declare,--decode_dcl,--decode_declaration", "TYPE",
                                  "the type that users see");
  if (!call.read()) return;
  domain.name = name;
  domain.declaration = Declaration::parse(fmt::to_string(fmt::join(type, " ")));
  if (outer) domain.decode_declaration = Declaration::parse(*outer);
  ready(call).create_domain(domain);
}

void Restructurer::create_relation(Call& call) {
  const auto& name = call.argument("NAME", "the new relation");
  const auto& attributes =
      call.list("ATTRIBUTE", "", "its attributes, with * after those of the key");
  const auto& indexed = call.words("--index,--ix", "ATTRIBUTE...", "those to be indexed");
  const auto& selection = call.words("--selection_exp,--se", "SELECTION [VALUE...]",
                                     "last: what to make and fill it from", Count::rest);
  call.exclude("--selection_exp", {"ATTRIBUTE"});
  if (!call.read()) return;
  const Words indexes = split_again(indexed.value_or(Words{}));
  if (!selection) return ready(call).create_relation(name, split_again(attributes), indexes);
  if (selection->empty()) throw Error{Fault::usage, "-selection_exp needs a selection expression"};
  ready(call).create_relation(name, selection->front(), {selection->begin() + 1, selection->end()},
                              indexes);
}

void Restructurer::remove(Call& call, bool are_domains) {
  const std::string what = are_domains ? "domain" : "attribute";
  const auto& given = call.list("NAME", "", fmt::format("each {} to delete", what));
  const auto& all = call.flag("-a,--all", "all of them");
  const auto& unreferenced = call.flag("--unreferenced,--unref", "all that no relation has");
  const auto& checks = call.flag("--check,--ck", "only say what would lose them");
  const auto& traces = call.flag("--long,--lg", "say what loses them", "--brief,--bf");
  const auto& force =
      call.flag("--force,--fc", "do not ask about those that relations have", "--no_force,--nfc");
  const auto& is_silent = call.flag("--inhibit_error,--ihe", "pass over names that are unknown",
                                    "--no_inhibit_error,--nihe");
  call.exclude("--all", {"--check", "NAME"});
  call.exclude("--unreferenced", {"--check", "NAME"});
  if (are_domains) call.exclude("--check", {"--brief", "--long"});
  if (are_domains) call.exclude("--unreferenced", {"--all"});
  if (!call.read()) return;
  if (given.empty() && !all && !unreferenced)
    throw Error{Fault::usage, "name each {} to delete, or give -all or -unreferenced", what};
  const Model model = ready(call).model();
  const base::Names known =
      are_domains ? base::names_of(model.domains) : base::names_of(model.attributes);
  Words doomed;
  for (const std::string& name : given.empty() ? Words{known.begin(), known.end()} : given) {
    if (is_silent && std::ranges::count(known, name) == 0) continue;
    const std::string uses =
        uses_of(model,
                are_domains ? position_of(model.domains, name, mrds_error_no_model_dom, what)
                            : position_of(model.attributes, name, mrds_error_no_model_attr, what),
                are_domains);
    if (unreferenced && !uses.empty()) continue;
    if (!uses.empty() && (checks || traces)) cli::print(uses + '\n');
    if (!checks && (uses.empty() || force ||
                    call.subsystem.confirm(uses + " Delete it, with its values?", "-force")))
      doomed.push_back(name);
  }
  if (!doomed.empty())
    are_domains ? ready_->delete_domains(doomed) : ready_->delete_attributes(doomed);
}

void Restructurer::delete_relation(Call& call) {
  const auto& name = call.argument("RELATION", "the relation to delete, with its tuples");
  const auto attempt = add_silence(call, mrds_error_no_model_rel);
  if (call.read()) attempt([&] { ready(call).delete_relation(name); });
}

void Restructurer::change_index(Call& call, bool creates) {
  const auto& relation = call.argument("RELATION", "the relation");
  const auto& attribute = call.argument("ATTRIBUTE", "its attribute");
  if (creates) return call.read() ? ready(call).create_index(relation, attribute) : void();
  const auto attempt = add_silence(call, mrds_error_no_inds);
  if (call.read()) attempt([&] { ready(call).delete_index(relation, attribute); });
}

void Restructurer::in_pairs(Call& call, std::string name, std::string help,
                            void (Restructuring::*change)(const Restructuring::Pairs&)) {
  const auto& words = call.list(std::move(name), "", std::move(help), Count::at_least_one);
  if (!call.read()) return;
  if (words.size() % 2 != 0)
    throw Error{Fault::usage, "these names go in pairs, and {} is left over", words.back()};
  Restructuring::Pairs pairs;
  for (std::size_t at = 0; at < words.size(); at += 2) pairs.emplace_back(words[at], words[at + 1]);
  (ready(call).*change)(pairs);
}

std::vector<Subsystem::Request> Restructurer::requests() {
  const auto ready_db = [this](Call& call) {
    const auto make_ready = add_readying(call);
    if (call.read() && !make_ready(call.subsystem))
      throw Error{Fault::usage, "ready_db needs the path of a data base"};
  };
  const auto free_db = [this](Call& call) {
    if (!call.read()) return;
    ready(call);
    ready_.reset();
  };
  const auto display = [this](Call& call) {
    const auto show = add_model_display(call);
    if (call.read()) show(ready(call).database());
  };
  std::vector<Subsystem::Request> all{
      {{"."},
       "Name the subsystem, and the data base that is ready",
       ".",
       [this](Call& call) { identify(call); }},
      {{"ready_db", "rdb"},
       "Quiesce a data base, to restructure it",
       "ready_db shop -qwt 60",
       ready_db},
      {{"free_db", "fdb"}, "Let others open it again", "free_db", free_db},
      {{"display_data_model", "ddm", "dmdm"},
       "Show its model",
       "ddm -relation part -long",
       display},
  };
  std::ranges::move(changing_requests(), std::back_inserter(all));
  return all;
}

std::vector<Subsystem::Request> Restructurer::changing_requests() {
  const auto renaming = [this](void (Restructuring::*change)(const Restructuring::Pairs&)) {
    return [this, change](Call& call) {
      in_pairs(call, "NAME", "each old name, and then its new one", change);
    };
  };
  return {
      {{"create_domain", "crd"},
       "Add a domain, and an attribute of its name",
       "create_domain money \"fixed dec (9,2)\"",
       [this](Call& call) { create_domain(call); }},
      {{"create_attribute", "cra"},
       "Add attributes",
       "create_attribute price money cost money",
       [this](Call& call) {
         in_pairs(call, "NAME", "each new attribute, and then its domain",
                  &Restructuring::create_attributes);
       }},
      {{"create_relation", "crr"},
       "Add a relation, empty or from a selection",
       "create_relation offer part_no* price -index price",
       [this](Call& call) { create_relation(call); }},
      {{"create_index", "cri"},
       "Index an attribute of a relation",
       "create_index part color",
       [this](Call& call) { change_index(call, true); }},
      {{"delete_domain", "dld"},
       "Delete domains, with their attributes",
       "delete_domain money -check",
       [this](Call& call) { remove(call, true); }},
      {{"delete_attribute", "dla"},
       "Delete attributes, from every relation",
       "delete_attribute cost -force",
       [this](Call& call) { remove(call, false); }},
      {{"delete_relation", "dlr"},
       "Delete a relation",
       "delete_relation offer",
       [this](Call& call) { delete_relation(call); }},
      {{"delete_index", "dli"},
       "Delete an index",
       "delete_index part color",
       [this](Call& call) { change_index(call, false); }},
      {{"rename_domain", "rnd"},
       "Rename domains, and the attributes named after them",
       "rename_domain money amount",
       renaming(&Restructuring::rename_domains)},
      {{"rename_attribute", "rna"},
       "Rename attributes, in every relation",
       "rename_attribute color colour",
       renaming(&Restructuring::rename_attributes)},
      {{"rename_relation", "rnr"},
       "Rename relations",
       "rename_relation part item",
       renaming(&Restructuring::rename_relations)},
  };
}

}  // namespace reliquary::mrds
