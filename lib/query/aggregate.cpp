#include "query/aggregate.h"

#include <algorithm>
#include <string>

#include "base/error.h"
#include "query/arithmetic.h"
#include "value/scaled.h"

namespace reliquary::query {
namespace {

using base::Error;
using base::Fault;
using value::Column;
using value::Decimal;
using value::Int128;
using value::Kind;
using value::Type;
using value::Word;
using Function = Aggregate::Function;

/// Keeps a count and a `State` for each group.
template <class State>
class PerGroup : public Accumulator {
 public:
  explicit PerGroup(const Aggregate& aggregate)
      : function_{aggregate.function},
        operand_{aggregate.operand->type},
        result_{aggregate.type()},
        tolerance_{aggregate.tolerance} {}
  void grow(std::size_t groups) override { groups_.resize(groups); }
  std::size_t bytes() const override { return 2 * groups_.size() * sizeof(Group) + outside_bytes_; }

 protected:
  struct Group {
    State state{};
    Word count = 0;
  };

  Function function_;
  Type operand_;
  Type result_;
  value::Tolerance tolerance_;
  std::vector<Group> groups_;
  std::size_t outside_bytes_ = 0;  ///< What the states have on the heap.
};

class Count final : public PerGroup<std::monostate> {
 public:
  using PerGroup::PerGroup;

  void add(const Column& /*values*/, value::Rows groups) override {
    if (groups_.size() == 1) {
      groups_.front().count += std::ssize(groups);
      return;
    }
    for (const std::uint32_t group : groups) ++groups_[group].count;
  }
  void finish(std::size_t group, Column& out) const override {
    const Word count = groups_[group].count;
    out.push(function_ == Function::any ? std::min<Word>(count, 1) : count);
  }
};

/// An exact total: units of the last place while they fit, and a Decimal for anything else.
struct Exact {
  Int128 units = 0;
  std::unique_ptr<Decimal> rest;
};

/// `Total` is Int128 for scaled words, double for reals, and Exact for the rest.
template <class Total>
class Sum final : public PerGroup<Total> {
 public:
  using PerGroup<Total>::PerGroup;

  void add(const Column& values, value::Rows groups) override {
    auto* const all = this->groups_.data();
    for (std::size_t row = 0; row < groups.size(); ++row) {
      add_term(all[groups[row]].state, values, row);
      ++all[groups[row]].count;
    }
  }

  void finish(std::size_t group, Column& out) const override {
    const auto& it = this->groups_[group];
    if (it.count == 0) return out.push_missing();
    value::tolerate(out, this->result_, this->tolerance_,
                    [&] { push_result(it.state, it.count, out); });
  }

 private:
  static void add_term(Int128& total, const Column& values, std::size_t row) {
    total += values.word(row);
  }
  static void add_term(double& total, const Column& values, std::size_t row) {
    total += value::word_to_real(values.word(row));
  }

  void add_term(Exact& total, const Column& values, std::size_t row) {
    const Type& type = this->operand_;
    const auto units =
        value::is_countable(type) ? value::units_at(values, row, type, type.scale) : std::nullopt;
    if (Int128 sum = 0; units && !__builtin_add_overflow(total.units, *units, &sum))
      return void(total.units = sum);
    if (!total.rest) {
      total.rest = std::make_unique<Decimal>();
      this->outside_bytes_ += 2 * sizeof(Decimal);
    }
    *total.rest = *total.rest + value::number_at(values, row, type);
  }

  bool averages() const { return this->function_ == Function::average; }

  void push_result(double total, Word count, Column& out) const {
    value::push_real(out, averages() ? total / static_cast<double>(count) : total, this->result_);
  }

  void push_result(const Decimal& total, Word count, Column& out) const {
    const Type& type = this->result_;
    value::push_number(
        out, averages() ? value::divide(total, Decimal::from_scaled(count, 0), type.size) : total,
        type, value::Excess::drop);
  }

  void push_result(Int128 total, Word count, Column& out) const {
    if (!value::is_countable(this->result_) || !value::push_units(out, total, this->result_))
      push_result(Decimal::from_scaled(total, this->operand_.scale), count, out);
  }

  void push_result(const Exact& total, Word count, Column& out) const {
    if (!total.rest) return push_result(total.units, count, out);
    push_result(*total.rest + Decimal::from_scaled(total.units, this->operand_.scale), count, out);
  }
};

/// Picks one of the values: the least, the greatest or the only one. `Held` is Word or a string.
template <class Held>
class Pick final : public PerGroup<Held> {
 public:
  using PerGroup<Held>::PerGroup;

  void add(const Column& values, value::Rows groups) override {
    const bool wants_least = this->function_ == Function::least;
    const value::Filler filler = this->operand_.filler();
    if constexpr (std::is_same_v<Held, Word>) {
      if (auto& [held, count] = this->groups_.front(); this->groups_.size() == 1) {
        const value::Bounds bounds = value::bounds_of(values.words());
        const Word best = wants_least ? bounds.least : bounds.greatest;
        if (count == 0 || (best < held) == wants_least) held = best;
        count += std::ssize(groups);
        return;
      }
    }
    for (std::size_t row = 0; row < groups.size(); ++row) {
      auto& [held, count] = this->groups_[groups[row]];
      if constexpr (std::is_same_v<Held, Word>) {
        if (count == 0 || (values.word(row) < held) == wants_least) held = values.word(row);
      } else {
        const int order = value::significant(values.string(row), filler)
                              .compare(value::significant(held, filler));
        if (count == 0) this->outside_bytes_ += values.string(row).size();
        if (count == 0 || (wants_least ? order < 0 : order > 0)) held = values.string(row);
      }
      ++count;
    }
  }

  void finish(std::size_t group, Column& out) const override {
    const auto& [held, count] = this->groups_[group];
    if (this->function_ == Function::once && count != 1) {
      throw Error{Fault::bad_value, "once needs exactly one value, and found {}", count};
    }
    if (count == 0) return out.push_missing();
    out.push(held);
  }
};

Type sum_type(const Type& operand) {
  if (operand.kind == Kind::integer) return Type::integer();
  if (operand.kind == Kind::decimal) return Type::decimal(value::kMaxDigits, operand.scale);
  const bool floats = operand.kind == Kind::decimal_float;
  return Type::decimal_float(floats ? std::max(operand.size, kWorkingDigits) : value::kMaxDigits);
}

}  // namespace

Type Aggregate::type() const {
  const Type& given = operand->type;
  if (function == Function::count) return Type::integer();
  if (function == Function::any) return Type::integer(7);
  if (function != Function::sum && function != Function::average) {
    if (given.complex && function != Function::once)
      throw Error{Fault::wrong_type, "complex numbers have no order"};
    return given;
  }
  if (!given.is_number()) {
    throw Error{Fault::wrong_type, "only numbers can be added up, and this is {}", given.name()};
  }
  if (given.kind == Kind::real) return Type::real();
  return function == Function::sum ? sum_type(given) : Type::decimal_float(kWorkingDigits);
}

std::unique_ptr<Accumulator> make_accumulator(const Aggregate& aggregate) {
  const Type& operand = aggregate.operand->type;
  switch (aggregate.function) {
    case Function::count:
    case Function::any: return std::make_unique<Count>(aggregate);
    case Function::sum:
    case Function::average:
      if (operand.is_scaled_word()) return std::make_unique<Sum<Int128>>(aggregate);
      if (operand.kind == Kind::real) return std::make_unique<Sum<double>>(aggregate);
      return std::make_unique<Sum<Exact>>(aggregate);
    default:
      if (operand.layout() == value::Layout::words) return std::make_unique<Pick<Word>>(aggregate);
      return std::make_unique<Pick<std::string>>(aggregate);
  }
}

}  // namespace reliquary::query
