#include "query/key_table.h"

#include "base/error.h"
#include "base/hash.h"
#include "base/vectorized.h"

namespace reliquary::query {
namespace {

constexpr std::size_t kFewestCells = 1024;
constexpr std::size_t kMostKeys = std::size_t{1} << 31U;
constexpr std::size_t kPrefetchDistance = 16;
constexpr std::uint64_t kMostShortcuts = std::uint64_t{1} << 17U;
/// For a row whose hash is in the table, though not for its own key.
constexpr std::uint32_t kUnsure = KeyTable::kAbsent - 1;

/// Every bit of the result depends on every bit given.
std::uint64_t mix(std::uint64_t bits) {
  bits = (bits ^ bits >> 32U) * 0x9E3779B97F4A7C15U;
  bits = (bits ^ bits >> 29U) * 0xBF58476D1CE4E5B9U;
  return bits ^ bits >> 32U;
}

RELIQUARY_VECTORIZED void mix_in(std::span<const value::Word> words, std::uint64_t* hashes) {
  for (const value::Word word : words) {
    *hashes = mix(*hashes + static_cast<std::uint64_t>(word));
    ++hashes;
  }
}

}  // namespace

void hash_keys(const value::ColumnRefs& keys, std::span<const value::Filler> fillers,
               std::size_t rows, Hashes& hashes) {
  hashes.clear();
  hashes.fill_to(rows, 0);
  for (std::size_t at = 0; at < keys.size(); ++at) {
    const value::Column& column = *keys[at];
    if (column.holds_words()) mix_in(column.words(), hashes.data());
    for (std::size_t row = 0; !column.holds_words() && row < rows; ++row)
      hashes[row] =
          mix(hashes[row] + base::checksum(value::significant(column.string(row), fillers[at])));
  }
}

KeyTable::KeyTable(std::vector<value::Filler> fillers)
    : fillers_{std::move(fillers)}, keys_(fillers_.size()) {
  cells_.fill_to(kFewestCells, {0, kAbsent});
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

void KeyTable::grow() {
  if (size_ >= kMostKeys) throw base::Error{base::Fault::limit, "too many distinct keys"};
  const base::Buffer<Cell> old = std::exchange(cells_, {});
  cells_.fill_to(2 * old.size(), {0, kAbsent});
  const std::size_t mask = cells_.size() - 1;
  for (const Cell& cell : old) {
    if (cell.number == kAbsent) continue;
    std::size_t at = cell.hash & mask;
    while (cells_[at].number != kAbsent) at = (at + 1) & mask;
    cells_[at] = cell;
  }
}

/// Takes the first key with the same hash for each row's own.
void KeyTable::guess(std::uint32_t* numbers) const {
  const std::size_t mask = cells_.size() - 1;
  const std::size_t rows = hashes_.size();
  const std::uint64_t* hashes = hashes_.data();
  const Cell* cells = cells_.data();
  for (std::size_t row = 0; row < rows; ++row) {
    if (row + kPrefetchDistance < rows)
      __builtin_prefetch(&cells[hashes[row + kPrefetchDistance] & mask]);
    const auto hash = static_cast<std::uint32_t>(hashes[row]);
    std::size_t at = hash & mask;
    while (cells[at].hash != hash && cells[at].number != kAbsent) at = (at + 1) & mask;
    numbers[row] = cells[at].number;
  }
}

void KeyTable::check_guesses(const value::Column& given, std::size_t column,
                             std::uint32_t* numbers) const {
  const value::Column& held = keys_[column];
  const auto check = [&, rows = given.size()](auto is_same) {
    for (std::size_t row = 0; row < rows; ++row) {
      if (numbers[row] < kUnsure && !is_same(row, numbers[row])) numbers[row] = kUnsure;
    }
  };
  if (given.may_have_missing() || held.may_have_missing())
    check([&](std::size_t row, std::uint32_t number) {
      return given.is_missing(row) == held.is_missing(number);
    });
  if (given.holds_words())
    return check([a = given.words(), b = held.words()](std::size_t row, std::uint32_t number) {
      return a[row] == b[number];
    });
  check([&, filler = fillers_[column]](std::size_t row, std::uint32_t number) {
    return value::significant(given.string(row), filler) ==
           value::significant(held.string(number), filler);
  });
}

std::uint32_t KeyTable::probe(const value::ColumnRefs& keys, std::size_t row, bool adds) {
  if (adds && 2 * size_ >= cells_.size()) grow();
  const std::size_t mask = cells_.size() - 1;
  const auto hash = static_cast<std::uint32_t>(hashes_[row]);
  std::size_t at = hash & mask;
  while (cells_[at].number != kAbsent &&
         (cells_[at].hash != hash || !equal(keys, row, cells_[at].number)))
    at = (at + 1) & mask;
  if (adds && cells_[at].number == kAbsent) {
    cells_[at] = {hash, static_cast<std::uint32_t>(size_++)};
    for (std::size_t column = 0; column < keys.size(); ++column)
      keys_[column].push_from(*keys[column], row);
  }
  return cells_[at].number;
}

/// Returns whether every key had one.
bool KeyTable::take_shortcuts(const value::Column& keys, std::uint32_t* numbers) const {
  const std::uint32_t* const shortcuts = shortcuts_.data();
  const std::size_t count = shortcuts_.size();
  const auto least = static_cast<std::uint64_t>(least_);
  std::uint32_t highest = 0;
  for (const value::Word word : keys.words()) {
    const std::uint64_t at = static_cast<std::uint64_t>(word) - least;
    const std::uint32_t number = at < count ? shortcuts[at] : kAbsent;
    highest = std::max(highest, number);
    *numbers++ = number;
  }
  return highest != kAbsent;
}

void KeyTable::note_shortcuts(const value::Column& keys, const std::uint32_t* numbers) {
  auto [least, greatest] = value::bounds_of(keys.words());
  if (!shortcuts_.empty()) {
    least = std::min(least, least_);
    greatest = std::max(greatest, least_ + (std::ssize(shortcuts_) - 1));
  }
  const std::uint64_t span =
      static_cast<std::uint64_t>(greatest) - static_cast<std::uint64_t>(least);
  has_shortcuts_ = span < kMostShortcuts;
  if (!has_shortcuts_) return void(shortcuts_ = {});
  if (span >= shortcuts_.size()) {
    value::Selection wider;
    wider.fill_to(shortcuts_.empty() ? 0 : static_cast<std::size_t>(least_ - least), kAbsent);
    wider.append(shortcuts_);
    wider.fill_to(span + 1, kAbsent);
    shortcuts_ = std::move(wider);
    least_ = least;
  }
  for (const value::Word word : keys.words())
    shortcuts_[static_cast<std::size_t>(word - least_)] = *numbers++;
}

void KeyTable::look_up(const value::ColumnRefs& keys, std::size_t rows, value::Selection& numbers,
                       bool adds) {
  numbers.clear();
  if (keys.empty() || rows == 0) {
    if (adds && rows > 0) size_ = 1;
    return numbers.fill_to(rows, size_ == 0 ? kAbsent : 0);
  }
  for (std::size_t at = 0; size_ == 0 && at < keys.size(); ++at)
    keys_[at].reset(keys[at]->layout());
  std::uint32_t* const out = numbers.extend(rows);
  const value::Column& first = *keys.front();
  const bool is_simple =
      has_shortcuts_ && keys.size() == 1 && first.holds_words() && !first.may_have_missing();
  if (adds && !is_simple) has_shortcuts_ = false;
  if (is_simple && (take_shortcuts(first, out) || !adds)) return;
  hash_keys(keys, fillers_, rows, hashes_);
  guess(out);
  for (std::size_t at = 0; at < keys.size(); ++at) check_guesses(*keys[at], at, out);
  for (std::size_t row = 0; row < rows; ++row) {
    if (out[row] == kUnsure || (adds && out[row] == kAbsent)) out[row] = probe(keys, row, adds);
  }
  if (is_simple) note_shortcuts(first, out);
}

}  // namespace reliquary::query
