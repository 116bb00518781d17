#include "machine/accounting.h"

#include "machine/clock.h"
#include "machine/system_database.h"

namespace reliquary::machine {
namespace {

using table::Block;
using value::Word;
using Tuple = std::vector<std::optional<Word>>;

constexpr std::array<std::string_view, 3> kNotes{"idm.account", "idm.monitor", "idm.devmonitor"};
enum Relation : std::uint8_t { kAccount, kMonitor, kDevmonitor };
constexpr std::size_t kIntervalsKept = 54;

template <Relation Which>
SystemRelation kept_relation(table::Table heading, SystemRelation::Openness openness) {
  return {std::move(heading), openness,
          [](const Context& context) { return load_tuples(*context.view.catalog, kNotes[Which]); },
          [](const Context&, table::Transaction& transaction, const Block&, const Block& after) {
            save_tuples(transaction, kNotes[Which], after);
          }};
}

std::vector<Tuple> load(const table::View& view, Relation which) {
  const Block block = load_tuples(*view.catalog, kNotes[which]);
  std::vector<Tuple> tuples(block.size());
  for (std::size_t row = 0; row < block.size(); ++row) {
    for (const value::Column& column : block.columns)
      tuples[row].push_back(column.is_missing(row) ? std::nullopt
                                                   : std::optional{column.word(row)});
  }
  return tuples;
}

void push(value::Column& column, const std::optional<Word>& word) {
  word ? column.push(*word) : column.push_missing();
}

void save(table::Transaction& transaction, Relation which, std::span<const Tuple> tuples) {
  Block block;
  for (const Tuple& tuple : tuples) {
    block.columns.resize(tuple.size());
    block.ids.push(Word{0});
    for (std::size_t at = 0; at < tuple.size(); ++at) push(block.columns[at], tuple[at]);
  }
  save_tuples(transaction, kNotes[which], std::move(block));
}

void record_devices(const table::View& before, table::Transaction& transaction,
                    const Interval& interval, Word seqno) {
  const auto used = [&](Usage::Figure figure) { return interval.dbins.in_idm_units(figure); };
  const std::vector<std::pair<std::string_view, Tuple>> devices{
      {"D", {seqno, 0, {}, used(Usage::kReads) + used(Usage::kWrites), {}, {}}},
      {"T", {seqno, 1, used(Usage::kTapeWait), used(Usage::kTapeRecords), {}, {}}},
      {"P", {seqno, 2, 0, interval.socket_packets, {}, {}}},
      {"S", {seqno, 3, 0, interval.serial_packets, {}, {}}}};
  Block block = load_tuples(*before.catalog, kNotes[kDevmonitor]);
  if (block.empty())
    block.columns = {value::Column{value::Layout::strings}, {}, {}, {}, {}, {}, {}};
  for (const auto& [type, figures] : devices) {
    block.ids.push(Word{0});
    block.columns[0].push(type);
    for (std::size_t at = 0; at < figures.size(); ++at) push(block.columns[at + 1], figures[at]);
  }
  const std::size_t excess = block.size() - std::min(block.size(), kIntervalsKept * devices.size());
  block.ids.erase(0, excess);
  for (value::Column& column : block.columns) column.erase(0, excess);
  save_tuples(transaction, kNotes[kDevmonitor], std::move(block));
}

}  // namespace

std::array<SystemRelation, 3> accounting_relations() {
  using enum SystemRelation::Openness;
  return {
      kept_relation<kAccount>(
          system_heading(24, "account", {"#hid", "#huid", "#usage", "#date", "#time"}), closed),
      kept_relation<kMonitor>(
          system_heading(
              25, "monitor",
              {"#seqno",     "#date",     "#time",    "#length",   "#cpu",     "#idle",
               "#cmnds",     "#avgcmnd",  "#hits",    "#reads",    "#writes",  "#undbin",
               "#dbinfails", "#inwait",   "#cpuwait", "#tapewait", "#outwait", "#blockwait",
               "#deadlocks", "#dac",      "#unmem",   "#memloss",  "#unin",    "#indelay",
               "#unout",     "#outdelay", "#memwait", "#diskwait"}),
          readable),
      kept_relation<kDevmonitor>(
          system_heading(26, "devmonitor", {"type", "#seqno", "#slot", "#d1", "#d2", "#d3", "#d4"}),
          readable)};
}

void charge(const table::Database& system, const Charges& charges) {
  change(system, [&](const table::View& before, table::Transaction& transaction) {
    const auto [date, time] = read_clock(*before.catalog);
    std::vector<Tuple> tuples = load(before, kAccount);
    for (const auto& [user, usage] : charges) {
      const auto is_theirs = [&user = user](const Tuple& it) {
        return it[0] == user.first && it[1] == user.second;
      };
      const auto found = std::ranges::find_if(tuples, is_theirs);
      Tuple& tuple = found != tuples.end() ? *found : tuples.emplace_back(3);
      tuple = {user.first, user.second, std::min(tuple[2].value_or(0), INT64_MAX - usage) + usage,
               date, time};
    }
    save(transaction, kAccount, tuples);
  });
}

void record(const table::Database& system, const Interval& interval) {
  change(system, [&](const table::View& before, table::Transaction& transaction) {
    using enum Usage::Figure;
    const auto used = [&](Usage::Figure figure) { return interval.dbins.in_idm_units(figure); };
    const auto [date, time] = read_clock(*before.catalog);
    const Word length = interval.length.in_idm_units(kElapsed);
    std::vector<Tuple> tuples = load(before, kMonitor);
    const Word seqno = tuples.empty() ? 1 : tuples.back()[0].value_or(0) % INT32_MAX + 1;
    tuples.push_back({seqno, date, time, length, used(kCpu), std::max<Word>(length - used(kCpu), 0),
                      used(kCommands), used(kElapsed) / std::max<Word>(used(kCommands), 1),
                      used(kHits), used(kReads), used(kWrites), interval.unused_dbins,
                      interval.refused_dbins, used(kInWait), used(kCpuWait), used(kTapeWait),
                      used(kOutWait), used(kBlockWait), 0});
    // The rest are of hardware that there is not.
    tuples.back().resize(accounting_relations()[kMonitor].heading.columns.size());
    save(transaction, kMonitor, std::span{tuples}.last(std::min(tuples.size(), kIntervalsKept)));
    record_devices(before, transaction, interval, seqno);
  });
}

}  // namespace reliquary::machine
