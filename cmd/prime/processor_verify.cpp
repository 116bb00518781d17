// The part of Processor that is VERIFY.

#include <algorithm>

#include "backup/log_source.h"
#include "cmd/prime/processor.h"
#include "prime/invoked.h"
#include "prime/tables.h"
#include "table/extent.h"
#include "table/sets.h"

namespace reliquary::prime {
namespace {

using Kind = Construct::Kind;

std::string count(std::uint64_t number, std::string_view noun) {
  return base::upper_case(base::count_of(number, noun));
}
std::string show(const table::Extent& it) {
  return fmt::format("{}, {}", count(it.pages, "block"), count(it.bytes, "byte"));
}
std::string show(const Origin& it) {
  return fmt::format("BY {} ON {}", it.user, show_time(it.time));
}
std::string number_of(const base::UniqueId& database) {
  return base::to_hex(database).substr(0, 8);
}

/// What a construct's trees come to, and a line for each part of it.
struct Usage {
  table::Extent extent;
  std::vector<std::string> lines;

  void add_index(const table::View& view, const table::Index& index, const std::string& label) {
    const table::Tree& tree = view.tree(index.id);
    extent.add(*view.store, tree);
    lines.push_back(fmt::format("{}: {} {}, {}", label, tree.size(),
                                tree.size() == 1 ? "ENTRY" : "ENTRIES",
                                show(table::Extent{}.add(*view.store, tree))));
  }
};

Usage measure(const table::View& view, const Schema& schema, const std::vector<Tables>& tables,
              const Construct& it) {
  Usage usage;
  if (it.kind == Kind::calc) usage.add_index(view, *tables[it.at].calc, "TABLE");
  for (std::size_t at = 0; at < tables.size(); ++at) {
    const Record& record = schema.records[at];
    const table::Table& own = *tables[at].parts.front();
    if (it.kind == Kind::area && std::ranges::count(record.areas, it.at) > 0) {
      for (const table::Table* part : tables[at].parts)
        usage.extent.add(*view.store, view.tree(part->id));
      usage.lines.push_back(
          fmt::format("RECORD {}: {}{}", record.name,
                      count(count_within(view, schema, at, it.at), "occurrence"),
                      record.areas.size() > 1 ? ", IN BLOCKS THAT OTHER AREAS SHARE" : ""));
    }
    if (it.kind != Kind::set) continue;
    if (schema.sets[it.at].owner == at)
      usage.lines.push_back(
          fmt::format("OWNER {}: {}", record.name, count(view.tree(own.id).size(), "occurrence")));
    for (const table::Index& index : own.indexes) {
      if (index.set() != nullptr && index.set()->number == number_of_set(it.at))
        usage.add_index(
            view, index,
            index.is_search()
                ? fmt::format("SEARCH {} {}", record.name,
                              own.list({index.columns.begin() + 1, index.columns.end()}))
                : "MEMBER " + record.name);
    }
  }
  return usage;
}

}  // namespace

/// Those that the command's object means.
std::vector<Construct> Processor::constructs() {
  if (!request_.name.empty()) return {construct()};
  std::vector<Construct> all;
  const bool is_all = is_of("FILES") || is_of("SCHEMA");
  for (std::size_t at = 0; (is_all || is_of("AREAS")) && at < schema().areas.size(); ++at)
    all.push_back({Kind::area, at});
  for (std::size_t at = 0; (is_all || is_of("SETS")) && at < schema().sets.size(); ++at)
    all.push_back({Kind::set, at});
  for (std::size_t at = 0; (is_all || is_of("CALCS")) && at < schema().records.size(); ++at) {
    if (!schema().records[at].calc.empty()) all.push_back({Kind::calc, at});
  }
  return all;
}

void Processor::verify_construct(const Construct& it, bool is_short) {
  const std::string name = it.name(schema());
  const table::Snapshot snapshot = database().snapshot();
  const std::vector<Tables> tables = find_tables(schema(), *snapshot.view().catalog);
  const State& state = subject().state;
  if (tables.empty()) return dialogue_.say("{} <NOT ALLOCATED>", name);
  if (const auto mark = state.unloaded.find(name); mark != state.unloaded.end())
    return dialogue_.say("{}: UNLOADED {} TO {}", name, show(mark->second.origin),
                         mark->second.origin.file);
  const Usage usage = measure(snapshot.view(), schema(), tables, it);
  dialogue_.say("{}: {}", name, show(usage.extent));
  if (is_short) return;
  dialogue_.say("  ALLOCATED {}", show(state.allocated));
  for (const std::string& line : usage.lines) dialogue_.say("  {}", line);
}

void Processor::verify_constructs() {
  for (const Construct& it : constructs()) verify_construct(it, false);
}

void Processor::verify_files() {
  if (subject().schema) {
    for (const Construct& it : constructs()) verify_construct(it, true);
  } else {
    const table::Snapshot snapshot = database().snapshot();
    const table::View& view = snapshot.view();
    for (const table::Table& table : view.catalog->tables) {
      table::Extent extent;
      extent.add(*view.store, view.tree(table.id));
      for (const table::Index& index : table.indexes) extent.add(*view.store, view.tree(index.id));
      dialogue_.say("TABLE {}: {}, {}", table.name, count(view.tree(table.id).size(), "row"),
                    show(extent));
    }
  }
  verify_log("LOGGING");
}

void Processor::verify_log(std::string_view object) {
  State& state = subject().state;
  state.agree_with(database().settings());
  const table::Head head = database().snapshot().head();
  const bool is_on = object == "LOGGING" ? state.logs
                                         : (object == "AFTER-IMAGING" ? state.keeps_after_images
                                                                      : state.keeps_before_images);
  dialogue_.say("{} IS {}", object, is_on ? "ON" : "OFF");
  if (!is_of("SCHEMA"))
    dialogue_.say("  THE LOG HOLDS {}", base::upper_case(backup::describe(table::LogSpan{
                                            head.database, head.trimmed, head.last.txn})));
}

void Processor::verify_schema() {
  const Subject& it = subject();
  const base::Path& directory = it.database.directory();
  dialogue_.say("SCHEMA {}, NUMBER {}", it.name, number_of(it.database.settings().database));
  dialogue_.say("DIRECTORY {}, {}", std::filesystem::absolute(directory).native(),
                count(store::size_of(directory), "byte"));
  if (it.schema) {
    dialogue_.say("COMPILED {} FROM {}", show(it.state.compiled), it.state.compiled.file);
    dialogue_.say("CONCURRENT UPDATE IS {}ALLOWED", it.state.is_concurrent ? "" : "NOT ");
  }
  for (const std::string_view object : {"LOGGING", "BEFORE-IMAGING", "AFTER-IMAGING"})
    verify_log(object);
  const std::string locker = store::ClaimsFile{directory}.read().locked_by;
  dialogue_.say("THE SCHEMA IS {}", locker.empty() ? "NOT LOCKED" : "LOCKED BY " + locker);
  for (const store::Holder& holder : run_units(directory))
    dialogue_.say("RUN-UNIT: {}", holder.name());
}

void Processor::verify_schemas() {
  for (const base::Path& directory : list_databases()) {
    try {
      dialogue_.say("SCHEMA {}, NUMBER {}", name_of_schema(directory),
                    number_of(store::Settings::read(directory).database));
    } catch (const base::Error& error) {
      if (error.fault() == base::Fault::closed_pipe) throw;
      command_.warn(error.what());
    }
  }
}

/// Those that the command's object means.
std::vector<std::string> Processor::subschemas() {
  std::vector<std::string> all;
  for (const auto& [name, kept] : subject().state.subschemas) all.push_back(name);
  if (request_.name.empty()) return all;
  return {all[named({all.begin(), all.end()}, "subschema")]};
}

void Processor::verify_subschemas() {
  for (const std::string& name : subschemas()) {
    const Kept& kept = subject().state.subschemas.at(name);
    const Subschema it = read_subschema(schema(), kept);
    dialogue_.say("{} SUBSCHEMA {}, STAMP {}", name_of(it.language), name, it.stamp);
    dialogue_.say("  COMPILED {} FROM {}", show(kept.origin), kept.origin.file);
    dialogue_.say("  WORK AREA OF {}", count(it.size, "byte"));
  }
}

void Processor::verify_tape() {
  const auto header = tape().header();
  if (!header) return dialogue_.say("END OF TAPE");
  const Tape::Label label = Tape::Label::of(*header);
  dialogue_.say("ENTRY {}, IN {}", tape().sequence(), tape().path().native());
  dialogue_.say("  SCHEMA {}, NUMBER {}", label.schema.empty() ? "<NOT NAMED>" : label.schema,
                number_of(header->database));
  dialogue_.say("  {} ON {}", label.construct.empty() ? "SAVED" : label.construct + " UNLOADED",
                show_time(header->written));
}

}  // namespace reliquary::prime
