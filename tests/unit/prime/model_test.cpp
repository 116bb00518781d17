// Random DML, against a model that keeps each set as a list.

#include <algorithm>

#include "support/prime.h"
#include "table/verify.h"

namespace reliquary::testing {
namespace {

using Key = std::int64_t;
constexpr std::size_t kDept = 0;
constexpr std::size_t kProject = 1;
constexpr std::size_t kPerson = 2;
constexpr std::size_t kNote = 3;
constexpr std::size_t kTypes = 4;
const Texts kNames{"DEPT", "PROJECT", "PERSON", "NOTE"};

struct Rule {
  std::size_t type;
  bool is_mandatory;
  bool is_automatic;
};

struct SetType {
  std::string name;
  std::size_t owner;  ///< kTypes for the system.
  std::string order;
  std::vector<Rule> members;

  const Rule* rule(std::size_t type) const {
    const auto found = std::ranges::find(members, type, &Rule::type);
    return found != members.end() ? &*found : nullptr;
  }
};

std::string schema_of(const std::vector<SetType>& sets) {
  std::string text = "SCHEMA TEST. AREA ONLY-AREA.\n";
  for (const std::string& name : kNames) {
    text += fmt::format(
        "RECORD {0} LOCATION CALC {0}-NO DUPLICATES {1}. 2 {0}-NO INTEGER. 2 {0}-GRADE INTEGER "
        "CHECK RANGE 0 THRU 3.\n",
        name, name == "NOTE" ? "LAST" : "NOT ALLOWED");
  }
  for (const SetType& set : sets) {
    text += fmt::format("SET {} ORDER {}{} OWNER {}.\n", set.name, set.order,
                        set.order == "SORTED" ? " DUPLICATES LAST" : "",
                        set.owner == kTypes ? "SYSTEM" : kNames[set.owner]);
    for (const auto& [type, is_mandatory, is_automatic] : set.members) {
      text += fmt::format(
          "MEMBER {} {} {} {}.\n", kNames[type], is_mandatory ? "MANDATORY" : "OPTIONAL",
          is_automatic ? "AUTOMATIC" : "MANUAL",
          set.order == "SORTED" ? fmt::format("ASCENDING {}-GRADE", kNames[type]) : "");
    }
  }
  return text;
}

/// Each statement returns the reason of its status.
struct Model {
  static constexpr Key kSystem = -1;
  static constexpr Key kGap = -2;  ///< In a list: where the set's current record was.

  struct Record {
    std::size_t type = 0;
    std::int64_t number = 0;
    std::int64_t grade = 0;
  };
  struct Set {
    SetType type;
    std::map<Key, std::vector<Key>> lists;
    Key current = 0;
    Key owner = 0;
    std::int64_t gap_grade = 0;

    Key owner_of(Key key) const {
      const auto found = std::ranges::find_if(
          lists, [&](const auto& it) { return std::ranges::count(it.second, key) > 0; });
      return found != lists.end() ? found->first : 0;
    }
  };

  std::map<Key, Record> records;
  std::vector<Set> sets;
  Key current = 0;

  bool has_currency(const Set& set) const {
    return set.owner == kSystem || records.contains(set.owner);
  }

  static void point(Set& set, Key key, Key owner) {
    std::erase(set.lists[set.owner], kGap);
    set.current = key;
    set.owner = owner;
  }

  int arrive(Key key, bool suppresses = false) {
    current = key;
    for (Set& set : sets) {
      const Key owner = records[key].type == set.type.owner ? key : set.owner_of(key);
      if (owner != 0 && !suppresses) point(set, key, owner);
    }
    return 0;
  }

  Key with_number(std::size_t type, std::int64_t number) const {
    const auto found = std::ranges::find_if(records, [&](const auto& it) {
      return it.second.type == type && it.second.number == number;
    });
    return found != records.end() ? found->first : 0;
  }

  int step(Set& set, const std::string& way, std::size_t type, bool suppresses) {
    if (!has_currency(set)) return 6;
    std::vector<Key> list = set.lists[set.owner];
    if (way == "LAST" || way == "PRIOR") std::ranges::reverse(list);
    auto at = way == "NEXT" || way == "PRIOR" ? std::ranges::find(list, set.current) : list.end();
    at = std::find_if(at == list.end() ? list.begin() : at + 1, list.end(), [&](Key it) {
      return it != kGap && (type == kTypes || records[it].type == type);
    });
    return at != list.end() ? arrive(*at, suppresses) : 7;
  }

  void join(Set& set, Key key, Key owner) {
    std::vector<Key>& list = set.lists[owner];
    const std::string& order = set.type.order;
    auto at = order == "FIRST" ? list.begin() : list.end();
    if (order == "SORTED")
      at = std::ranges::find_if(list, [&](Key it) {
        return (it == kGap ? set.gap_grade : records[it].grade) > records[key].grade;
      });
    if (order == "NEXT" || order == "PRIOR") at = std::ranges::find(list, set.current);
    if (order == "NEXT") at = at == list.end() ? list.begin() : at + 1;
    list.insert(at, key);
  }

  void leave(Set& set, Key key) {
    std::vector<Key>& list = set.lists[set.owner_of(key)];
    if (set.current == key && std::ranges::count(list, key) > 0) {
      std::ranges::replace(list, key, kGap);
      set.current = kGap;
      set.gap_grade = records[key].grade;
    }
    std::erase(list, key);
  }

  int refusal_of(Key key, const Record& record) const {
    if (record.grade > 3) return 19;
    const Key other = with_number(record.type, record.number);
    return record.type != kNote && other != 0 && other != key ? 5 : 0;
  }

  int store(Key key, const Record& record) {
    const auto joins = [&](const Set& set) {
      return set.type.rule(record.type) != nullptr && set.type.rule(record.type)->is_automatic;
    };
    if (std::ranges::any_of(sets, [&](const Set& set) { return joins(set) && !has_currency(set); }))
      return 6;
    if (const int reason = refusal_of(0, record); reason != 0) return reason;
    records[key] = record;
    for (Set& set : sets) {
      if (joins(set)) join(set, key, set.owner);
    }
    return arrive(key);
  }

  int modify(const Record& record) {
    if (current == 0) return 6;
    if (records[current].type != record.type) return 20;
    if (const int reason = refusal_of(current, record); reason != 0) return reason;
    const bool moves = std::exchange(records[current], record).grade != record.grade;
    for (Set& set : sets) {
      const Key owner = set.owner_of(current);
      if (!moves || owner == 0 || set.type.order != "SORTED") continue;
      std::erase(set.lists[owner], current);
      join(set, current, owner);
    }
    return 0;
  }

  int insert_or_remove(Set& set, bool inserts) {
    if (current == 0) return 6;
    const Rule* rule = set.type.rule(records[current].type);
    if (rule == nullptr) return 20;
    if (rule->is_mandatory && (!inserts || rule->is_automatic)) return inserts ? 14 : 15;
    if ((set.owner_of(current) != 0) == inserts) return inserts ? 16 : 22;
    if (!inserts) return leave(set, current), 0;
    if (!has_currency(set)) return 6;
    join(set, current, set.owner);
    point(set, current, set.owner);
    return 0;
  }

  void destroy(Key key, const std::string& how) {
    for (Set& set : sets) leave(set, key);
    records.erase(key);
    for (Set& set : sets) {
      for (const Key member : std::vector{set.lists[key]}) {
        if (!records.contains(member)) continue;
        leave(set, member);
        const bool is_loose = std::ranges::none_of(sets, [&](const Set& it) {
          return it.owner_of(member) == kSystem || records.contains(it.owner_of(member));
        });
        if (set.type.rule(records[member].type)->is_mandatory || how == "ALL" ||
            (how == "SELECTIVE" && is_loose))
          destroy(member, how);
      }
    }
  }

  bool is_empty(Set& set, Key owner) const {
    return std::ranges::none_of(set.lists[owner], [&](Key it) { return records.contains(it); });
  }

  int erase(const std::string& how) {
    if (current == 0) return 6;
    if (how.empty() && !std::ranges::all_of(sets, [&](Set& set) { return is_empty(set, current); }))
      return 30;
    destroy(std::exchange(current, 0), how);
    return 0;
  }
};

class Trial {
 public:
  Trial(std::uint64_t seed, const std::vector<SetType>& sets)
      : random_{seed}, prime_{schema_of(sets)} {
    for (const SetType& set : sets)
      model_.sets.push_back({set, {}, 0, set.owner == kTypes ? Model::kSystem : 0});
    REQUIRE(prime_.run("OPEN ALL AREAS UPDATE") == 0);
  }

  void play() {
    Model::Set& set = model_.sets[random_.below(model_.sets.size())];
    const Model::Record record{random_.below(kTypes), random_.between(1, 25),
                               random_.one_in(30) ? 4 : random_.between(0, 3)};
    const std::string& name = kNames[record.type];
    prime_.move(name + "-NO", std::to_string(record.number));
    prime_.move(name + "-GRADE", std::to_string(record.grade));
    const bool suppresses = random_.one_in(6);
    const std::string suppression = suppresses ? " SUPPRESS SETS" : "";
    const std::size_t choice = random_.below(100);
    if (choice < 22) {
      const int status = prime_.run("STORE " + name);
      agree("STORE " + name, status, model_.store(prime_.unit.database_key(), record));
    } else if (choice < 37) {
      const Key key = model_.with_number(record.type, record.number);
      check("FIND " + name + suppression, key != 0 ? model_.arrive(key, suppresses) : 26);
    } else if (choice < 62) {
      const std::string way =
          random_.pick<std::string>({"FIRST", "LAST", "NEXT", "NEXT", "PRIOR", "PRIOR"});
      const bool is_typed = set.type.rule(record.type) != nullptr;
      check(fmt::format("FIND {} {} RECORD OF {}{}", way, is_typed ? name : "", set.type.name,
                        suppression),
            model_.step(set, way, is_typed ? record.type : kTypes, suppresses));
    } else if (choice < 66 && set.type.owner != kTypes) {
      check("FIND OWNER OF " + set.type.name,
            model_.has_currency(set) ? model_.arrive(set.owner) : 6);
    } else if (choice < 76) {
      check("MODIFY " + name, model_.modify(record));
    } else if (choice < 92) {
      check((choice < 86 ? "INSERT INTO " : "REMOVE FROM ") + set.type.name,
            model_.insert_or_remove(set, choice < 86));
    } else if (choice < 95) {
      const std::string how = random_.pick<std::string>({"", "", "ONLY", "SELECTIVE", "ALL"});
      check("DELETE " + how, model_.erase(how));
    } else if (choice < 98) {
      check(fmt::format("IF {} EMPTY", set.type.name), model_.has_currency(set) ? 0 : 6);
      REQUIRE(holds_ == (model_.has_currency(set) && model_.is_empty(set, set.owner)));
    } else {
      turn_transaction();
    }
  }

  void compare_all() {
    if (saved_) check("END TRANSACTION", 0);
    for (const auto& [key, record] : std::map{model_.records}) {
      check(fmt::format("FIND USING {}", key), model_.arrive(key));
      for (Model::Set& set : model_.sets) {
        for (int reason = record.type == set.type.owner ? 0 : 7; reason == 0;) {
          reason = model_.step(set, "NEXT", kTypes, false);
          check("FIND NEXT OF " + set.type.name, reason);
        }
      }
    }
    std::size_t count = 0;
    for (int status = prime_.run("FIND FIRST OF ONLY-AREA"); status == 0;
         status = prime_.run("FIND NEXT OF ONLY-AREA"))
      ++count;
    CHECK(count == model_.records.size());
    CHECK(table::verify(prime_.invoked.database.snapshot(), base::ignore_progress).empty());
  }

  std::set<int> reasons;

 private:
  void turn_transaction() {
    if (!saved_) {
      saved_ = model_;
      return check("START TRANSACTION UPDATE", 0);
    }
    const bool aborts = random_.one_in(3);
    if (aborts) model_ = *saved_;
    saved_.reset();
    check(aborts ? "ABORT TRANSACTION" : "END TRANSACTION", 0);
  }

  void check(const std::string& statement, int reason) {
    agree(statement, prime_.run(statement), reason);
  }

  void agree(const std::string& statement, int status, int reason) {
    INFO("statement " << ++count_ << ": " << statement << ": " << prime_.outcome.message());
    reasons.insert(reason);
    holds_ = prime_.outcome.holds;
    REQUIRE(status % 100 == reason);
    REQUIRE(prime_.unit.database_key() == model_.current);
    if (model_.current == 0) return;
    const Model::Record& record = model_.records[model_.current];
    REQUIRE(prime_.run("GET") == 0);
    REQUIRE(prime_.value(kNames[record.type] + "-NO") == std::to_string(record.number));
    REQUIRE(prime_.value(kNames[record.type] + "-GRADE") == std::to_string(record.grade));
  }

  Random random_;
  Prime prime_;
  Model model_;
  std::optional<Model> saved_;
  std::size_t count_ = 0;
  bool holds_ = false;
};

TEST_CASE("random DML agrees with a model", "[prime]") {
  const Texts orders{"FIRST", "LAST", "NEXT", "PRIOR", "SORTED"};
  std::set<int> reasons;
  for (std::size_t seed = 0; seed < 10; ++seed) {
    INFO("seed " << seed);
    const auto order = [&](std::size_t set) {
      return orders[(seed + set * (1 + seed / 5)) % orders.size()];
    };
    Trial trial{seed,
                {{"STAFF", kDept, order(0), {{kPerson, true, true}}},
                 {"TEAM", kProject, order(1), {{kPerson, false, false}, {kNote, false, true}}},
                 {"MEMOS", kPerson, order(2), {{kNote, true, false}}},
                 {"HEADS", kPerson, order(3), {{kDept, false, false}}},
                 {"ROLL",
                  kTypes,
                  order(4),
                  {{kDept, false, true}, {kProject, true, true}, {kNote, false, false}}}}};
    for (int turn = 0; turn < 3000; ++turn) trial.play();
    trial.compare_all();
    reasons.merge(trial.reasons);
  }
  CHECK(reasons == std::set{0, 5, 6, 7, 14, 15, 16, 19, 20, 22, 26, 30});
}

}  // namespace
}  // namespace reliquary::testing
