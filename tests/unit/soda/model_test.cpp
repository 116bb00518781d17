// Random operations against a model of section 5, made of maps and vectors.

#include "support/soda.h"
#include "table/verify.h"

namespace reliquary::testing {
namespace {

const std::string kLocalData = R"(local data 1/t : algol
variables:
  no word
  good word
  sum word
  type word
  at recno
  least word
record sets:
s1: parties = parties
  usage: get, next, put, create, delete
  ident spec:
    no = p_no
  dspec:
    s3 < p_deals
  fieldspec:
    no < p_no
    sum <=> p_sum
    type - p_sum
s2: goods = goods
  usage: get, put, create
  ident spec:
    1 = g_class
    good = g_no
  dspec:
    s4 < g_deals
s3: of_party (s1) = deals
  usage: next, put, create, delete
  mspec: d_good
    1 -> g_class
    good <-> g_no
  fieldspec:
    sum <=> d_sum
    type - d_sum
    at < recno
s4: of_good (s2) = deals
  for which d_sum >= v.least
  usage: next, put, delete
  mspec: d_party
    no < p_no
  fieldspec:
    sum <=> d_sum
    type - d_sum
    at < recno
end 1
)";

struct Values {
  std::int32_t no, good, sum, type, at, least;
  bool operator==(const Values&) const = default;
};

/// A deal that is deleted stays in its chains, so that a position can be just after it.
class Model {
 public:
  int perform(int operation, int set, int type) {
    State& it = states_[set];
    const std::set<int> usage = std::map<int, std::set<int>>{
        {1, {SODA_GET, SODA_NEXT, SODA_PUT, SODA_CREATE, SODA_DELETE, SODA_LOOKUP}},
        {2, {SODA_GET, SODA_PUT, SODA_CREATE, SODA_LOOKUP}},
        {3, {SODA_NEXT, SODA_PUT, SODA_CREATE, SODA_DELETE}},
        {4, {SODA_NEXT, SODA_PUT, SODA_DELETE}}}[set];
    if (operation == SODA_NEWSET) return newset(set, it);
    if (operation == SODA_GET) it.state = SODA_EMPTY;
    if (!usage.contains(operation)) return 3;
    if (operation == SODA_LOOKUP)
      return (set == 1 ? parties_.contains(v.no) : goods_.contains(v.good)) ? 0 : 1;
    const int state = std::exchange(it.state, SODA_EMPTY);
    if (operation == SODA_GET)
      return set == 1 ? read_party(it, v.no) : found(it, v.good, goods_.contains(v.good));
    if (operation == SODA_CREATE) return create(set, it, type);
    if (operation == SODA_NEXT)
      return !it.is_open ? 26 : (set == 1 ? next_party(it) : next_deal(set, it));
    if (state == SODA_EMPTY) return 4;
    if (state == SODA_NEW_CURREC) return operation == SODA_PUT ? insert(set, it) : 0;
    if (set > 2 ? deals_[it.key].is_gone : it.is_gone) return 9;
    if (operation == SODA_DELETE) return erase(set, it);
    if (set != 2) (set == 1 ? parties_[it.key].second : deals_[it.key].sum) = v.sum;
    return 0;
  }

  Values v{};

 private:
  struct Deal {
    int type, party, good, sum, recno;
    bool is_gone;
  };
  struct State {
    int state = SODA_EMPTY;
    int key = 0;
    int type = 0;
    bool is_gone = false;
    bool is_open = false;
    bool is_at_start = false;
    int mother = 0;
    int position = 0;  ///< The least party still to come; or the deal that was passed, or 0.
  };

  static int found(State& it, int key, bool is_there) {
    if (!is_there) return 1;
    it.state = SODA_DB_CURREC;
    it.key = key;
    it.is_gone = false;
    return 0;
  }

  int read_party(State& it, int no) {
    if (parties_.contains(no))
      std::tie(v.no, v.type, v.sum) = std::tuple{no, parties_[no].first, parties_[no].second};
    return found(it, no, parties_.contains(no));
  }

  int next_party(State& it) {
    const auto next = parties_.lower_bound(it.position);
    it.is_open = next != parties_.end();
    if (!it.is_open) return 1;
    it.position = next->first + 1;
    return read_party(it, next->first);
  }

  bool has_mother(int set, const State& it) {
    return set == 4 || (parties_.contains(it.mother) && parties_[it.mother].first != 3);
  }

  std::vector<int>::iterator after_position(int set, const State& it) {
    std::vector<int>& chain = chains_[{set, it.mother}];
    return it.position == 0 ? chain.begin() : std::ranges::find(chain, it.position) + 1;
  }

  int next_deal(int set, State& it) {
    if (it.is_at_start && !has_mother(set, it)) return 11;
    it.is_at_start = false;
    for (auto at = after_position(set, it); at != chains_[{set, it.mother}].end(); ++at) {
      const Deal& deal = deals_[*at];
      if (deal.is_gone || (set == 4 && deal.sum < v.least)) continue;
      std::tie(v.sum, v.type, v.at) = std::tuple{deal.sum, deal.type, deal.recno};
      set == 3 ? v.good = deal.good : v.no = deal.party;
      return found(it, it.position = *at, true);
    }
    it.is_open = false;
    return 1;
  }

  int newset(int set, State& it) {
    it.state = SODA_EMPTY;
    it.is_open = false;
    it.position = set == 1 ? v.no : 0;
    if (set > 2) {
      const State& mother = states_[set - 2];
      if (mother.state != SODA_DB_CURREC) return 12;
      if (set == 3 && parties_[mother.key].first == 3) return 13;
      it.mother = mother.key;
    }
    it.is_open = it.is_at_start = true;
    return 0;
  }

  int create(int set, State& it, int type) {
    if (set == 3 && !it.is_open) return 26;
    if (set != (type <= 3 ? 1 : (type == 4 ? 2 : 3))) return 14;
    it.state = SODA_NEW_CURREC;
    it.type = type;
    it.key = set == 1 ? v.no : v.good;
    return 0;
  }

  int insert(int set, State& it) {
    if (set == 1) return parties_.try_emplace(it.key, it.type, v.sum).second ? 0 : 8;
    if (set == 2) return goods_.insert(it.key).second ? 0 : 8;
    if (!has_mother(set, it)) return 11;
    if (!goods_.contains(it.key)) return 10;
    int recno = 1;
    while (!recnos_.insert(recno).second) ++recno;
    const int id = static_cast<int>(deals_.size()) + 1;
    deals_[id] = {it.type, it.mother, it.key, v.sum, recno, false};
    chains_[{3, it.mother}].insert(after_position(3, it), id);
    std::vector<int>& other = chains_[{4, it.key}];
    other.insert(other.begin(), id);
    it.position = id;
    return 0;
  }

  int erase(int set, State& it) {
    if (set > 2) {
      deals_[it.key].is_gone = true;
      recnos_.erase(deals_[it.key].recno);
      return 0;
    }
    if (std::ranges::any_of(chains_[{3, it.key}], [&](int id) { return !deals_[id].is_gone; })) {
      it.state = SODA_DB_CURREC;
      return 7;
    }
    parties_.erase(it.key);
    return 0;
  }

  std::map<int, State> states_;
  std::map<int, std::pair<int, int>> parties_;  ///< The type and the sum.
  std::set<int> goods_;
  std::map<int, Deal> deals_;
  std::set<int> recnos_;
  std::map<std::pair<int, int>, std::vector<int>> chains_;  ///< By set and mother.
};

soda::Program make_program(const Scratch& scratch) {
  soda::create_database(scratch / "t.db", soda::read_description(kSodaDescription, "test"),
                        store::Replace::never, {"test"});
  soda::store_local_data({soda::DataBase::open(scratch / "t.db", {"test"})}, "t",
                         {.text = kLocalData});
  return soda::Program::open(scratch / "t.db", "t", {"test"});
}

void compare_with_model(std::uint64_t seed, std::set<int>& results) {
  Random random{seed};
  const Scratch scratch;
  const soda::Program program = make_program(scratch);
  Values values{};
  REQUIRE(program.local_data.size == sizeof values);
  soda::Dbms dbms{program, reinterpret_cast<char*>(&values)};
  Model model;
  const auto perform = [&](int operation, int set, int type = 0) {
    CAPTURE(seed, operation, set, type);
    const int result = model.perform(operation, set, type);
    REQUIRE(dbms.perform(operation, set, type) == result);
    REQUIRE(values == model.v);
    results.insert(result);
  };
  const auto up_to = [&](int most) { return static_cast<int>(random.between(1, most)); };
  dbms.begin();
  for (int step = 1; step <= 6'000; ++step) {
    values = model.v = {up_to(12) - 3, up_to(4), up_to(9), 0, 0, up_to(3)};
    const int set = random.pick<int>({1, 1, 2, 3, 3, 3, 4, 4});
    const int operation =
        random.pick<int>({SODA_GET, SODA_GET, SODA_LOOKUP, SODA_NEWSET, SODA_NEXT, SODA_NEXT,
                          SODA_NEXT, SODA_CREATE, SODA_CREATE, SODA_PUT, SODA_DELETE});
    // The second good is never made, so that it can be missed.
    if (set != 2 || operation != SODA_CREATE || values.good != 2)
      perform(operation, set, set == 3 && !random.one_in(9) ? 4 + up_to(2) : up_to(4));
    if (operation == SODA_CREATE && !random.one_in(5)) perform(SODA_PUT, set);
    if (random.one_in(10)) {
      // Chance alone would seldom get far into a chain, or meet one record from both its mothers.
      perform(SODA_GET, 1);
      perform(SODA_NEWSET, 3);
      for (int left = up_to(4); left > 1; --left) perform(SODA_NEXT, 3);
      const int met = values.at;

      perform(SODA_GET, 2);
      perform(SODA_NEWSET, 4);
      perform(SODA_NEXT, 4);
      for (int left = random.one_in(2) ? 20 : 0; left > 0 && values.at != met; --left)
        perform(SODA_NEXT, 4);
      if (random.one_in(3)) perform(SODA_DELETE, 4);
      if (random.one_in(2)) perform(SODA_CREATE, 3, 4 + up_to(2));
      perform(SODA_PUT, 3);
    }
    if (step % 1000 == 0) dbms.end(true);
    if (step % 1000 == 100 && !dbms.is_in_transaction()) dbms.begin();
  }
  CHECK(table::verify(program.bases.front().database.snapshot(), base::ignore_progress).empty());
}

TEST_CASE("random operations agree with a model", "[soda]") {
  std::set<int> results;
  for (std::uint64_t seed = 1; seed <= 3; ++seed) compare_with_model(seed, results);
  CHECK(results == std::set{0, 1, 3, 4, 7, 8, 9, 10, 11, 12, 13, 14, 26});
}

}  // namespace
}  // namespace reliquary::testing
