#include <numeric>

#include "base/conveyor.h"
#include "query/partitions.h"
#include "query/sieve.h"
#include "table/packed_rows.h"

namespace reliquary::query {
namespace {

/// A sieve for a side that does not fit is made for this many times the keys that did.
constexpr std::size_t kRoomInSieve = 2;

/// One side of a join.
struct Side {
  Input input;
  std::vector<Expression> keys;
};

/// Some rows of the build side, by key.
struct Held {
  KeyTable table;
  table::PackedRows rows;
  value::Selection numbers;  ///< Of each row's key.
  // Unless each key has just one row: the rows in order of key, and where each key's start in that.
  value::Selection by_key;
  value::Selection starts;

  std::size_t bytes() const {
    return table.peak_bytes() + rows.bytes() + 3 * numbers.size() * sizeof(std::uint32_t);
  }

  void sort_by_key() {
    if (table.size() == rows.size()) return;
    starts.fill_to(table.size() + 1, 0);
    for (const std::uint32_t number : numbers) ++starts[number];
    std::inclusive_scan(starts.begin(), starts.end(), starts.begin());
    by_key.extend(numbers.size());
    for (auto row = static_cast<std::uint32_t>(numbers.size()); row-- > 0;)
      by_key[--starts[numbers[row]]] = row;
  }
};

/// Rows of the result. Their build side is filled in on any core.
struct Pairs {
  Batch batch;
  value::Selection held_rows;
};

/// If the build side is too large, both sides are partitioned and each pair of parts is joined. If
/// that does not make it smaller, it is held a piece at a time, and the probe side read for each.
class HashJoin final : public Operator {
 public:
  HashJoin(Side probe, Side build, base::Budget memory, std::size_t depth,
           std::function<OperatorPtr()> reopen_probe)
      : probe_{std::move(probe)},
        build_{std::move(build)},
        memory_{std::move(memory)},
        depth_{depth},
        reopen_probe_{std::move(reopen_probe)} {}

  void sift(Slot slot, const std::shared_ptr<const Sieve>& sieve) override {
    const Input& input = probe_.input.slots.contains(slot) ? probe_.input : build_.input;
    if (input.source) input.source->sift(slot, sieve);
  }

  bool next(Batch& batch) override {
    while (!parts_) {
      if (Pairs* pairs = pairs_ ? pairs_->next() : nullptr) {
        std::swap(batch, pairs->batch);
        return true;
      }
      if (pairs_ && build_.input.source) probe_.input.source = reopen_probe_();
      pairs_.reset();
      held_.reset();
      memory_.hold(0);
      if (!build_.input.source) return false;
      build();
    }
    return parts_->next(batch);
  }

 private:
  void build() {
    Held& held = held_.emplace(Held{KeyTable{fillers_of(build_.keys)}});
    bool fits = true;
    for (Batch rows; fits && build_.input.source->next(rows); fits = memory_.hold(held.bytes())) {
      held.table.add(ValueList{build_.keys, rows}.columns(), rows.rows, numbers_);
      held.numbers.append(numbers_);
      value::ColumnRefs columns;
      for (const Slot slot : build_.input.slots) columns.push_back(&rows[slot]);
      held.rows.append(columns, rows.rows);
    }
    numbers_.clear();
    row_ = 0;
    held.rows.seal();
    if (fits) build_.input.source.reset();
    if (!fits && !reopen_probe_) return partition();
    if (held.rows.size() == 0) return;
    held.sort_by_key();
    held.numbers = {};
    memory_.hold(held.table.bytes() + held.rows.bytes() +
                 (held.by_key.size() + held.starts.size()) * sizeof(std::uint32_t));
    if (const auto key = sifted_key())
      sift_probe(Sieve{held.table.keys()[*key], probe_.keys[*key]->type.filler()});
    pairs_at_once_ = table::rows_in_piece(held.rows.size(), held.rows.unpacked_bytes());
    pairs_.emplace([this](Pairs& it) { return pair_up(it); },
                   [this](Pairs& it) { gather_held(it.held_rows, it.batch); },
                   !build_.input.slots.empty());
  }

  /// The first key that a scan of the probe side could test.
  std::optional<std::size_t> sifted_key() const {
    const auto plain = std::ranges::find_if(probe_.keys, as_slot);
    return plain != probe_.keys.end() && depth_ == 0
               ? std::optional{static_cast<std::size_t>(plain - probe_.keys.begin())}
               : std::nullopt;
  }

  void sift_probe(Sieve sieve) {
    probe_.input.source->sift(*as_slot(probe_.keys[sifted_key().value()]),
                              std::make_shared<Sieve>(std::move(sieve)));
  }

  void gather_held(value::Rows rows, Batch& batch) const {
    for (std::size_t column = 0; const Slot slot : build_.input.slots)
      held_->rows.gather(column++, rows, batch[slot]);
    batch.rows = rows.size();
  }

  void partition() {
    Partitions& builds = build_parts_.emplace(build_.input.slots, build_.keys, depth_);
    Partitions& probes = probe_parts_.emplace(probe_.input.slots, probe_.keys, depth_);
    const std::size_t step = table::rows_in_piece(held_->rows.size(), held_->rows.unpacked_bytes());
    Batch rows;
    for (std::size_t first = 0; first < held_->rows.size(); first += step) {
      value::Selection chosen;
      const std::size_t count = std::min(step, held_->rows.size() - first);
      std::uint32_t* const out = chosen.extend(count);
      std::iota(out, out + count, first);
      gather_held(chosen, rows);
      const value::Columns keys = value::pick(held_->table.keys(), {&held_->numbers[first], count});
      builds.add(rows, value::refs_to(keys));
    }
    const auto key = sifted_key();
    Sieve sieve{key ? kRoomInSieve * held_->table.size() : 1,
                key ? probe_.keys[*key]->type.filler() : std::nullopt};
    if (key) sieve.add(held_->table.keys()[*key]);
    held_.reset();
    memory_.hold(0);
    for (const OperatorPtr rest = std::move(build_.input.source); rest->next(rows);) {
      const ValueList keys{build_.keys, rows};
      builds.add(rows, keys.columns());
      if (key) sieve.add(*keys.columns()[*key]);
    }
    if (key) sift_probe(std::move(sieve));
    probes.drain(*std::exchange(probe_.input.source, nullptr), probe_.keys);
    parts_ = each_part([&, this](std::size_t part) -> OperatorPtr {
      if (builds.rows(part) == 0 || probes.rows(part) == 0) return nullptr;
      std::function<OperatorPtr()> reopen;
      if (2 * builds.rows(part) > builds.rows() || depth_ + 1 == Partitions::kDeepest)
        reopen = [&probes, part] { return probes.read(part).source; };
      return std::make_unique<HashJoin>(Side{probes.read(part), probes.keys()},
                                        Side{builds.read(part), builds.keys()}, memory_.budget(),
                                        depth_ + 1, reopen);
    });
  }

  bool read_probe() {
    if (!probe_.input.source->next(probing_)) return false;
    const ValueList keys{probe_.keys, probing_};
    held_->table.find(keys.columns(), probing_.rows, numbers_);
    for (const value::Column* key : keys.columns()) {
      for (std::size_t row = 0; key->may_have_missing() && row < probing_.rows; ++row) {
        if (key->is_missing(row)) numbers_[row] = KeyTable::kAbsent;
      }
    }
    row_ = 0;
    return true;
  }

  void list_pairs(value::Selection& held_rows) {
    const auto& [table, rows, numbers, by_key, starts] = *held_;
    for (; row_ < numbers_.size(); ++row_, partners_done_ = 0) {
      const std::uint32_t number = numbers_[row_];
      if (number == KeyTable::kAbsent) continue;
      for (; partners_done_ < (starts.empty() ? 1 : starts[number + 1] - starts[number]);
           ++partners_done_) {
        if (probe_rows_.size() == 2 * pairs_at_once_) return;
        probe_rows_.push_back(row_);
        held_rows.push_back(starts.empty() ? number : by_key[starts[number] + partners_done_]);
      }
    }
  }

  bool pair_up(Pairs& pairs) {
    probe_rows_.clear();
    pairs.held_rows.clear();
    for (list_pairs(pairs.held_rows); probe_rows_.empty(); list_pairs(pairs.held_rows)) {
      if (!read_probe()) return false;
    }
    const bool is_one_to_one = held_->starts.empty() && probe_rows_.size() == probing_.rows;
    for (const Slot slot : probe_.input.slots)
      is_one_to_one ? std::swap(pairs.batch[slot], probing_[slot])
                    : pairs.batch[slot].assign(probing_[slot], probe_rows_);
    return true;
  }

  Side probe_;
  Side build_;
  base::Budget::Share memory_;
  std::size_t depth_;
  std::function<OperatorPtr()> reopen_probe_;
  std::optional<Held> held_;
  Batch probing_;
  value::Selection numbers_;
  std::uint32_t row_ = 0;
  std::uint32_t partners_done_ = 0;
  value::Selection probe_rows_;
  std::size_t pairs_at_once_ = 0;
  std::optional<base::Conveyor<Pairs>> pairs_;
  std::optional<Partitions> build_parts_;
  std::optional<Partitions> probe_parts_;
  OperatorPtr parts_;
};

}  // namespace

OperatorPtr hash_join(Input probe, std::vector<Expression> probe_keys, Input build,
                      std::vector<Expression> build_keys, const base::Budget& memory) {
  return std::make_unique<HashJoin>(Side{std::move(probe), std::move(probe_keys)},
                                    Side{std::move(build), std::move(build_keys)}, memory, 0,
                                    nullptr);
}

}  // namespace reliquary::query
