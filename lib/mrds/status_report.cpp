#include "mrds/status_report.h"

#include <algorithm>

#include "mrds/errors.h"
#include "mrds/model.h"
#include "mrds/outline.h"
#include "query/stream.h"

namespace reliquary::mrds {
namespace {

using store::Claimant;

std::string line(std::string_view label, const auto& value) {
  return fmt::format("{:>27}: {}\n", label, value);
}

std::string scope_table(const table::Catalog& catalog, const std::vector<store::Claim>& claims) {
  std::string text;
  for (const table::Table& relation : catalog.tables) {
    const auto claim = std::ranges::find(claims, relation.id.value, &store::Claim::table);
    if (claim != claims.end())
      text += fmt::format("     {:31} {:9} {}\n", relation.name, letters_of(claim->permits),
                          letters_of(claim->prevents));
  }
  return text.empty() ? ""
                      : fmt::format("\n     {:31} {:9} Prevents\n{}", "Relation", "Permits", text);
}

std::string describe_user(const Claimant& it, const store::Claims& all,
                          const table::Catalog& catalog, bool is_full) {
  const bool is_alive = it.holder.process.is_alive();
  std::string text = '\n' + line("User process id", it.holder.user);
  if (is_full) text += line("Process number", it.holder.process.id);
  if (is_full || !is_alive) text += line("Process state", is_alive ? "Alive" : "Dead");
  if (is_full)
    text +=
        line("Usage mode",
             all.quiescer && all.quiescer->context == it.holder.context ? "Quiescing" : "Normal");
  if (is_full || it.waiter)
    text += line("Scope", it.waiter ? "Queued" : (it.claims.empty() ? "None" : "Active"));
  if (is_full && !it.claims.empty()) text += line("Activation", it.waiter ? "Waiting" : "Normal");
  return text + scope_table(catalog, it.claims);
}

std::string describe_counts(const store::Claims& all, bool is_full) {
  std::string text;
  if (is_full || all.is_in_trouble)
    text += line("State", all.is_in_trouble ? "Trouble switch is on" : "Consistent");
  const auto remark = [&](bool applies, std::string_view words) {
    text += applies ? fmt::format("{:29}{}\n", "", words) : "";
  };
  remark(all.quiescer.has_value(), "Data base is quiesced.");
  if (all.quiescer && (is_full || !all.quiescer->process.is_alive()))
    text += line("Quiesced by",
                 all.quiescer->name() + (all.quiescer->process.is_alive() ? "" : " (dead)"));
  remark(all.next_quiescer.has_value(), "A process is waiting to quiesce it.");
  remark(std::ranges::any_of(all.claimants, &Claimant::is_stuck),
         "Non-passive scope set by a dead process.");
  text += line("Open users", all.claimants.size());
  const auto queued = std::ranges::count_if(
      all.claimants, [](const Claimant& it) { return it.waiter.has_value(); });
  const auto active = std::ranges::count_if(
      all.claimants, [](const Claimant& it) { return !it.waiter && !it.claims.empty(); });
  if (is_full || active + queued > 0) text += line("Scope users", fmt::format("{} Active", active));
  remark(is_full, "0 Awakening");
  remark(is_full || queued > 0, fmt::format("{} Queued", queued));
  return text;
}

std::uint64_t count_distinct(const table::View& view, const table::Table& relation,
                             std::size_t column) {
  const query::Slot values{1};
  const query::Slot count{2};
  const query::Aggregate distinct{query::Aggregate::Function::count,
                                  query::reference(values, relation.columns[column].type), true};
  const query::Group all{
      query::make_plan(query::Scan{relation.id, {{values, column}}}), {}, {}, {{count, distinct}}};
  return static_cast<std::uint64_t>(
      query::Stream{view, query::make_plan(all), {query::reference(count, distinct.type())}}
          .next()
          ->front()
          ->word(0));
}

}  // namespace

std::string describe_status(const table::Database& view, const StatusDisplay& display) {
  const auto catalog = view.snapshot().view().catalog;
  const store::Claims all = store::ClaimsFile{view.directory()}.read();
  const bool is_of_one = display.user || display.process;
  const bool is_full = is_of_one || display.form == StatusDisplay::Form::full;
  std::string text;
  if (!is_of_one) {
    if (is_full) text += line("Concurrency control version", kControlVersion);
    text += line("Data base path", full_path(view.directory()).native());
    if (is_full) text += line("Version", kModelVersion);
    text += describe_counts(all, is_full);
  }
  for (const Claimant& it : all.claimants) {
    // On Multics a project follows the person.
    const bool is_named = !display.user || *display.user == it.holder.user ||
                          display.user->starts_with(it.holder.user + '.');
    if (!is_named ||
        (display.process && std::cmp_not_equal(*display.process, it.holder.process.id)))
      continue;
    if (is_full || (display.form == StatusDisplay::Form::usual &&
                    (!it.claims.empty() || !it.holder.process.is_alive())))
      text += describe_user(it, all, *catalog, is_full);
  }
  if (text.empty())
    throw failure(display.user ? mrds_error_user_not_found : mrds_error_process_not_found,
                  "no such user has {} open", view.directory().native());
  return text;
}

std::string describe_population(const table::Database& view,
                                const std::vector<std::string>& relations, bool shows_indexes) {
  const table::Snapshot snapshot = view.snapshot();
  const table::Catalog& catalog = *snapshot.view().catalog;
  const Outline outline = Outline::of(view, catalog);
  std::string text = fmt::format(
      "{} version {} data {}: {}\n\n{:31} {:>10}{}\n", shows_indexes ? "Displaying" : "Opening",
      outline.version(), outline.is_submodel ? "submodel" : "model", outline.path.native(),
      "RELATION", "TUPLES",
      shows_indexes ? fmt::format("  {:24} AVE TUPLES SELECTED", "INDEX") : "");
  for (const Outline::Relation* relation : outline.chosen(relations)) {
    const table::Table& table = find_relation(catalog, relation->name);
    const std::uint64_t tuples = snapshot.view().tree(table.id).size();
    text += fmt::format("{:31} {:10}", relation->name, tuples);
    for (std::size_t column = 0, shown = 0; shows_indexes && column < table.columns.size();
         ++column) {
      const Outline::Attribute& it = relation->attributes[column];
      if (!it.is_indexed || (outline.is_secured && !it.may_read)) continue;
      text += fmt::format(
          "{}  {:24} {:19}", shown++ > 0 ? fmt::format("\n{:42}", "") : "", it.name,
          tuples / std::max<std::uint64_t>(count_distinct(snapshot.view(), table, column), 1));
    }
    text += '\n';
  }
  return text;
}

std::string describe_version(const std::string& path, table::Options options) {
  options.passes_security = true;
  const table::Database database = open_view(path, std::move(options));
  const Origin origin = Origin::of_view(database, *database.snapshot().view().catalog);
  const bool is_submodel = database.window() != nullptr;
  return fmt::format("Data {}: {}\n   version: {}\n   created: {}\n        by: {}\n",
                     is_submodel ? "submodel" : "model", view_path(database).native(),
                     is_submodel ? kSubmodelVersion : kModelVersion, multics_time(origin.created),
                     origin.creator);
}

std::string describe_openings(const Session& session) {
  const std::vector<OpeningRecord> records = session.records();
  if (records.empty()) return "No data bases are currently open.\n";
  std::string text = records.size() == 1 ? "Open data base is:\n" : "Open data bases are:\n";
  for (const OpeningRecord& it : records)
    text += fmt::format("{:<9} {}\n{:10}{}\n", it.index, it.path.native(), "", name_of(it.mode));
  return text;
}

std::string describe_scopes(Session& session) {
  const std::vector<OpeningRecord> records = session.records();
  if (records.empty()) return describe_openings(session);
  const store::Holder& holder = session.context().holder();
  std::string text =
      line("Scope settings for process", holder.user) + line("process number", holder.process.id);
  for (const OpeningRecord& it : records) {
    Opening& opening = session.opening(it.index);
    text += fmt::format("\nOpening index: {}\n         mode: {}\n\n", it.index, name_of(it.mode)) +
            line("Concurrency control version", kControlVersion) +
            line("data base model path", it.directory.native()) +
            line("data base version", kModelVersion);
    if (opening.database().window())
      text += '\n' + line("Opened via submodel", it.path.native()) +
              line("submodel version", kSubmodelVersion);
    const std::string scopes = scope_table(*opening.catalog(), opening.scope().claims());
    text += scopes.empty() ? "\n     No scope currently set for this opening.\n" : scopes;
  }
  return text;
}

}  // namespace reliquary::mrds
