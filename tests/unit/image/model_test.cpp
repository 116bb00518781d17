// Random calls, against a model that keeps its chains as lists and its pointers as IMAGE did.
#include <catch2/catch.hpp>
#include <map>

#include "support/image.h"
#include "table/verify.h"

namespace reliquary::testing {
namespace {

using image::Condition;
using image::Status;

constexpr std::string_view kSchema = R"(
BEGIN DATA BASE TEST;
ITEMS: OWNER, I1; TAG, I1; OTHER, I1; NOTE, I1; RANK, I1;
SETS:
NAME: OWNERS, MANUAL /INDEXED;   ENTRY: OWNER(1), NOTE; CAPACITY: 5;
NAME: TAGS, AUTOMATIC /INDEXED;  ENTRY: TAG(2);         CAPACITY: 6;
NAME: LINES, DETAIL;
ENTRY: OWNER(!OWNERS(RANK)), TAG(TAGS), OTHER(TAGS), NOTE, RANK; CAPACITY: 25;
END.)";

enum : std::size_t { kOwners, kTags, kLines };
enum : std::size_t { kPaths = 3, kNote = 3, kRank };
constexpr std::array<std::size_t, 3> kCapacity{5, 6, 25};
constexpr std::array<std::size_t, 3> kFields{2, 1, 5};

using Entry = std::vector<std::int64_t>;
using Records = std::vector<std::int64_t>;

std::string bytes_of(const Entry& entry) {
  std::string bytes;
  for (const std::int64_t value : entry) bytes += halfword(value);
  return bytes;
}

class Model {
 public:
  std::array<std::map<std::int64_t, Entry>, 3> entries;

  const Entry& current(std::size_t set) { return entries[set].at(at_[set].record); }
  bool has_current(std::size_t set) { return entries[set].contains(at_[set].record); }
  void rewind(std::size_t set) { at_[set] = {.path = at_[set].path}; }

  void take_data_from(const Model& other) {
    entries = other.entries;
    chains_ = other.chains_;
  }

  Status put(std::size_t set, const Entry& entry) {
    if (set == kOwners && keyed(set, entry[0]) != 0) return {Condition::duplicate_key};
    if (entries[set].size() == kCapacity[set]) return {Condition::set_full};
    if (const Condition flaw = check_paths(set, entry); flaw != Condition::ok) return {flaw};
    const std::int64_t record = add(set, entry);
    for (std::size_t path = 0; set == kLines && path < kPaths; ++path) link(record, path);
    Status status = arrive(set, record, false);
    if (set == kLines) status.count = std::ssize(chain_of(set));
    return status;
  }

  Status erase(std::size_t set) {
    if (!has_current(set)) return {Condition::no_entry};
    if (set == kOwners && !chains_[0][current(set)[0]].empty()) return {Condition::heads_chain};
    for (std::size_t path = 0; set == kLines && path < kPaths; ++path)
      std::erase(chains_[path][current(set)[path]], at_[set].record);
    entries[set].erase(at_[set].record);
    drop_idle_tags();
    return {.record = at_[set].record};
  }

  Status update(std::size_t set, const Entry& entry, bool may_move) {
    const Entry old = current(set);
    for (std::size_t field = 0; field < entry.size(); ++field) {
      const bool is_critical = set == kLines ? field != kNote && !may_move : field == 0;
      if (is_critical && entry[field] != old[field]) return {Condition::critical_item};
    }
    // Appendix A of HP's manual lists these under 41 too.
    if (check_paths(set, entry) != Condition::ok) return {Condition::critical_item};
    const std::int64_t record = at_[set].record;
    entries[set][record] = entry;
    for (std::size_t path = 0; set == kLines && path < kPaths; ++path) {
      if (entry[path] == old[path] && (path > 0 || entry[kRank] == old[kRank])) continue;
      std::erase(chains_[path][old[path]], record);
      link(record, path);
    }
    drop_idle_tags();
    return {.length = std::ssize(entry), .record = record};
  }

  Status find(std::size_t set, std::size_t path, std::int64_t least, std::int64_t most) {
    if (keys(set == kLines ? (path == 0 ? kOwners : kTags) : set, least, most).empty())
      return {Condition::no_entry};
    Place& at = at_[set] = {0, path, least, most};
    const Records chain = chain_of(set);
    if (chain.empty()) return {};
    at.previous = chain.back();
    at.next = chain.front();
    if (set != kLines) return {.count = std::ssize(chain)};
    return {.count = std::ssize(chain), .previous = at.previous, .next = at.next};
  }

  Status get(std::size_t set, int mode, std::int64_t argument) {
    const auto& all = entries[set];
    const Place& at = at_[set];
    if (mode == 5 || mode == 6) {
      const std::int64_t record = mode == 5 ? at.next : at.previous;
      if (record != 0) return arrive(set, record, true);
      return {mode == 5 ? Condition::end_of_chain : Condition::start_of_chain};
    }
    if (mode == 2) {
      const auto next = all.upper_bound(at.record);
      return next == all.end() ? Status{Condition::end_of_set} : arrive(set, next->first, false);
    }
    if (mode == 3) {
      const auto next = at.record == 0 ? all.end() : all.lower_bound(at.record);
      return next == all.begin() ? Status{Condition::start_of_set}
                                 : arrive(set, std::prev(next)->first, false);
    }
    if (mode == 4 && argument < 1) return {Condition::directed_too_low};
    if (mode == 4 && std::cmp_greater(argument, kCapacity[set]))
      return {Condition::directed_too_high};
    const std::int64_t record = mode == 4 ? argument : keyed(set, argument);
    return all.contains(record) ? arrive(set, record, false) : Status{Condition::no_entry};
  }

 private:
  struct Place {
    std::int64_t record = 0;
    std::size_t path = 0;
    std::int64_t least = 1;  // The keys of the chain or super-chain.
    std::int64_t most = 0;
    std::int64_t previous = 0;
    std::int64_t next = 0;
  };

  /// A master's records, by their keys.
  std::map<std::int64_t, std::int64_t> keys(std::size_t set, std::int64_t least,
                                            std::int64_t most) {
    std::map<std::int64_t, std::int64_t> found;
    for (const auto& [record, entry] : entries[set]) {
      if (entry[0] >= least && entry[0] <= most) found[entry[0]] = record;
    }
    return found;
  }

  std::int64_t keyed(std::size_t set, std::int64_t key) { return keys(set, key, key)[key]; }

  Records chain_of(std::size_t set) {
    const Place& at = at_[set];
    Records chain;
    for (std::int64_t key = at.least; key <= at.most; ++key) {
      if (set != kLines && keyed(set, key) != 0) chain.push_back(keyed(set, key));
      if (set == kLines) std::ranges::copy(chains_[at.path][key], std::back_inserter(chain));
    }
    return chain;
  }

  Condition check_paths(std::size_t set, const Entry& entry) {
    if (set != kLines) return Condition::ok;
    if (keyed(kOwners, entry[0]) == 0) return Condition{101};
    std::size_t tags = entries[kTags].size();
    if (keyed(kTags, entry[1]) == 0 && ++tags > kCapacity[kTags]) return Condition{302};
    if (keyed(kTags, entry[2]) == 0 && entry[2] != entry[1] && ++tags > kCapacity[kTags])
      return Condition{303};
    return Condition::ok;
  }

  std::int64_t add(std::size_t set, const Entry& entry) {
    std::int64_t record = 1;
    while (!entries[set].try_emplace(record, entry).second) ++record;
    return record;
  }

  void link(std::int64_t record, std::size_t path) {
    const Entry& entry = entries[kLines][record];
    if (path > 0 && keyed(kTags, entry[path]) == 0) add(kTags, {entry[path]});
    Records& chain = chains_[path][entry[path]];
    auto at = chain.end();
    while (path == 0 && at != chain.begin() && entries[kLines][at[-1]][kRank] > entry[kRank]) --at;
    chain.insert(at, record);
  }

  void drop_idle_tags() {
    std::erase_if(entries[kTags], [&](const auto& it) {
      return chains_[1][it.second[0]].empty() && chains_[2][it.second[0]].empty();
    });
  }

  Status arrive(std::size_t set, std::int64_t record, bool is_chained) {
    Place& at = at_[set];
    if (!is_chained) at = {.path = at.path};
    if (!is_chained && set == kLines) at.least = at.most = entries[set][record][at.path];
    const Records chain = chain_of(set);
    const auto own = std::ranges::find(chain, at.record = record);
    at.previous = own == chain.begin() ? 0 : own[-1];
    at.next = chain.end() - own > 1 ? own[1] : 0;
    const auto length = static_cast<std::int64_t>(kFields[set]);
    if (set != kLines) return {.length = length, .record = record, .count = is_chained ? 0 : 1};
    return {.length = length, .record = record, .previous = at.previous, .next = at.next};
  }

  std::array<std::map<std::int64_t, Records>, kPaths> chains_;
  std::array<Place, 3> at_;
};

class Trial {
 public:
  Trial(const std::string& path, std::uint64_t seed)
      : opening_{path, ";", 3, {"test"}}, random_{seed} {
    for (const std::size_t set : {kOwners, kTags, kLines}) opening_.choose_all(set);
  }

  void step() {
    const std::size_t set = random_.pick<std::size_t>({kOwners, kTags, kLines, kLines, kLines});
    const std::size_t choice = random_.below(100);
    if (choice < 45) return get(set);
    if (choice < 55) return find(set);
    if (choice < 57) return change_transaction();
    if (set == kTags) return;
    if (choice < 77) {
      const Entry entry = random_entry(set);
      agree(model_.put(set, entry), [&] { return opening_.put(set, bytes_of(entry)); });
    } else if (choice < 90) {
      agree(model_.erase(set), [&] { return opening_.erase(set); });
    } else if (model_.has_current(set)) {
      update(set);
    }
    // Its pointers are to entries that a detail's changes may have taken away.
    rewind(kTags);
  }

  std::map<Condition, int> seen;

 private:
  template <class Call>
  void agree(const Status& expected, Call call) {
    const auto figures = [](const Status& it) {
      return Entry{static_cast<std::int64_t>(it.condition),
                   it.length,
                   it.record,
                   it.count,
                   it.previous,
                   it.next};
    };
    REQUIRE(figures(status_of(call)) == figures(expected));
    ++seen[expected.condition];
  }

  Entry random_entry(std::size_t set) {
    Entry entry(kFields[set]);
    for (std::int64_t& value : entry) value = random_.between(-3, 3);
    return entry;
  }

  void rewind(std::size_t set) {
    opening_.rewind(set, 3);
    model_.rewind(set);
  }

  void get(std::size_t set) {
    const int mode = random_.pick<int>({2, 3, 4, 5, 5, 5, 6, 6, set == kLines ? 5 : 7});
    const std::int64_t argument = random_.between(-3, mode == 4 ? 27 : 3);
    INFO("DBGET mode " << mode << " of set " << set);
    const Status expected = model_.get(set, mode, argument);
    agree(expected, [&] { return opening_.get(set, mode, argument, halfword(argument)); });
    if (expected.condition == Condition::ok)
      REQUIRE(opening_.entry() == bytes_of(model_.current(set)));
  }

  void find(std::size_t set) {
    const std::size_t path = set == kLines ? random_.below(kPaths) : 0;
    const std::int64_t a = random_.between(-4, 4);
    const std::int64_t b = random_.between(a - 1, 4);
    const auto [type, least, most] =
        random_.pick<std::tuple<std::string, std::int64_t, std::int64_t>>({{"", a, a},
                                                                           {"= ", a, a},
                                                                           {"< ", -9, a - 1},
                                                                           {"<=", -9, a},
                                                                           {"> ", a + 1, 9},
                                                                           {">=", a, 9},
                                                                           {"[]", a, b}});
    INFO("DBFIND " << type << " in set " << set);
    agree(model_.find(set, path, least, most),
          [&, search = image::Search{type, halfword(a), type == "[]" ? halfword(b) : ""}] {
            return opening_.find(set, search.type.empty() ? 1 : 4, path, search);
          });
  }

  void update(std::size_t set) {
    Entry entry = model_.current(set);
    entry[random_.below(entry.size())] = random_.between(-3, 3);
    const bool may_move = random_.one_in(2);
    opening_.control(may_move ? 5 : 6);
    agree(model_.update(set, entry, may_move),
          [&] { return opening_.update(set, bytes_of(entry)); });
    // An entry that is moved twice before the next read may pass its old neighbours.
    if (set == kLines) get_next_or_rewind();
  }

  void get_next_or_rewind() {
    const int mode = random_.one_in(2) ? 5 : 6;
    const Status expected = model_.get(kLines, mode, 0);
    agree(expected, [&] { return opening_.get(kLines, mode); });
    if (expected.condition != Condition::ok) rewind(kLines);
  }

  void change_transaction() {
    if (opening_.is_in_dynamic() && random_.one_in(3)) {
      opening_.undo_dynamic();
      model_.take_data_from(saved_);
      for (const std::size_t set : {kOwners, kTags, kLines}) rewind(set);
    }
    if (opening_.is_in_dynamic()) opening_.end_dynamic({});
    saved_ = model_;
    if (!random_.one_in(5)) opening_.begin_dynamic({});
  }

  image::Opening opening_;
  Random random_;
  Model model_;
  Model saved_;
};

TEST_CASE("random calls agree with a model of IMAGE", "[image]") {
  const std::uint64_t seed = GENERATE(1U, 2U, 3U);
  const Scratch scratch;
  const std::string path = make_image(scratch, kSchema);
  Trial trial{path, seed};
  for (int step = 0; step < 8000; ++step) {
    INFO("seed " << seed << ", step " << step);
    trial.step();
  }
  for (const int condition : {0, 10, 11, 12, 13, 14, 15, 16, 17, 41, 43, 44, 101, 302, 303}) {
    INFO("condition " << condition);
    CHECK(trial.seen[static_cast<Condition>(condition)] > 0);
  }
  CHECK(table::verify(table::Database::open(path, {"test"}).snapshot(), base::ignore_progress)
            .empty());
}

}  // namespace
}  // namespace reliquary::testing
