#include "query/key_table.h"

#include <bit>

#include "base/error.h"
#include "base/hash.h"

namespace reliquary::query {
namespace {

constexpr std::size_t kFewestCells = 256;
constexpr std::size_t kMostKeys = std::size_t{1} << 31U;
constexpr std::size_t kPrefetchDistance = 16;

/// Every bit of the result depends on every bit given.
std::uint64_t mix(std::uint64_t bits) {
  bits = (bits ^ bits >> 32U) * 0x9E3779B97F4A7C15U;
  bits = (bits ^ bits >> 29U) * 0xBF58476D1CE4E5B9U;
  return bits ^ bits >> 32U;
}

}  // namespace

KeyTable::KeyTable(std::vector<value::Filler> fillers)
    : fillers_{std::move(fillers)}, keys_(fillers_.size()) {
  cells_.fill_to(kFewestCells, {0, kAbsent});
}

void KeyTable::hash(const value::ColumnRefs& keys, std::size_t rows) {
  hashes_.clear();
  hashes_.fill_to(rows, 0);
  std::uint64_t* hashes = hashes_.data();
  for (std::size_t at = 0; at < keys.size(); ++at) {
    const value::Column& column = *keys[at];
    if (column.holds_words()) {
      const auto words = column.words();
      for (std::size_t row = 0; row < rows; ++row)
        hashes[row] = mix(hashes[row] + static_cast<std::uint64_t>(words[row]));
    } else {
      for (std::size_t row = 0; row < rows; ++row) {
        hashes[row] =
            mix(hashes[row] + base::checksum(value::significant(column.string(row), fillers_[at])));
      }
    }
  }
}

bool KeyTable::equal(const value::ColumnRefs& keys, std::size_t row, std::uint32_t number) const {
  for (std::size_t at = 0; at < keys.size(); ++at) {
    const value::Column& given = *keys[at];
    const value::Column& held = keys_[at];
    if (given.is_missing(row) != held.is_missing(number)) return false;
    if (given.holds_words() ? given.word(row) != held.word(number)
                            : value::significant(given.string(row), fillers_[at]) !=
                                  value::significant(held.string(number), fillers_[at])) {
      return false;
    }
  }
  return true;
}

void KeyTable::make_room(std::size_t more) {
  if (size_ + more > kMostKeys) throw base::Error{base::Fault::limit, "too many distinct keys"};
  if (2 * (size_ + more) <= cells_.size()) return;
  const base::Buffer<Cell> old = std::move(cells_);
  cells_ = {};
  cells_.fill_to(std::bit_ceil(2 * (size_ + more)), {0, kAbsent});
  const std::size_t mask = cells_.size() - 1;
  for (const Cell& cell : old) {
    if (cell.number == kAbsent) continue;
    std::size_t at = cell.hash & mask;
    while (cells_[at].number != kAbsent) at = (at + 1) & mask;
    cells_[at] = cell;
  }
}

template <bool kAdds, class Equal>
void KeyTable::probe(const value::ColumnRefs& keys, value::Selection& numbers, Equal equal) {
  const std::size_t mask = cells_.size() - 1;
  const std::size_t rows = hashes_.size();
  const std::uint64_t* hashes = hashes_.data();
  Cell* cells = cells_.data();
  std::uint32_t* out = numbers.extend(rows);
  for (std::size_t row = 0; row < rows; ++row) {
    if (row + kPrefetchDistance < rows)
      __builtin_prefetch(&cells[hashes[row + kPrefetchDistance] & mask]);
    const auto hash = static_cast<std::uint32_t>(hashes[row]);
    std::size_t at = hash & mask;
    while (cells[at].number != kAbsent &&
           (cells[at].hash != hash || !equal(row, cells[at].number))) {
      at = (at + 1) & mask;
    }
    if (kAdds && cells[at].number == kAbsent) {
      cells[at] = {hash, static_cast<std::uint32_t>(size_++)};
      for (std::size_t column = 0; column < keys.size(); ++column)
        keys_[column].push_from(*keys[column], row);
    }
    out[row] = cells[at].number;
  }
}

template <bool kAdds>
void KeyTable::look_up(const value::ColumnRefs& keys, std::size_t rows, value::Selection& numbers) {
  numbers.clear();
  if (keys.empty()) {
    if (kAdds && rows > 0) size_ = 1;
    return numbers.fill_to(rows, size_ == 0 ? kAbsent : 0);
  }
  for (std::size_t at = 0; size_ == 0 && at < keys.size(); ++at)
    keys_[at].reset(keys[at]->layout());
  if (kAdds) make_room(rows);
  hash(keys, rows);
  const value::Column& given = *keys.front();
  const value::Column& held = keys_.front();
  if (keys.size() == 1 && given.holds_words() && !given.may_have_missing() &&
      !held.may_have_missing()) {
    probe<kAdds>(keys, numbers,
                 [&held, words = given.words()](std::size_t row, std::uint32_t number) {
                   return words[row] == held.word(number);
                 });
  } else {
    probe<kAdds>(keys, numbers,
                 [&](std::size_t row, std::uint32_t number) { return equal(keys, row, number); });
  }
}

void KeyTable::add(const value::ColumnRefs& keys, std::size_t rows, value::Selection& numbers) {
  look_up<true>(keys, rows, numbers);
}

void KeyTable::find(const value::ColumnRefs& keys, std::size_t rows, value::Selection& numbers) {
  look_up<false>(keys, rows, numbers);
}

}  // namespace reliquary::query
