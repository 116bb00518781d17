#include "table/dbkeys.h"

#include <algorithm>

#include "base/search.h"
#include "table/finder.h"
#include "table/sets.h"

namespace reliquary::table {
namespace {

using value::Word;

constexpr Word kMostInFamily = (Word{1} << 23U) - 1;

/// The ids of the rows of all the tables in a family.
class TakenIds {
 public:
  TakenIds(const View& view, std::uint64_t family) {
    constexpr std::size_t kMemory = std::size_t{1} << 20U;
    for (const Table& table : view.catalog->tables) {
      if (table.family != family) continue;
      Finder& rows = finders_.emplace_back(*view.store, view.tree(table.id), kMemory);
      rows.seek_from({{}, kMostDbkey});
      count_ += static_cast<Word>(rows.rank());
      if (rows.step(false)) last_ = std::max(last_, rows.id());
    }
  }

  Word last() const { return last_; }

  Word first_free_after(Word id) {
    if (id >= last_ || count_ == last_) return std::max(id, last_) + 1;
    const Word free = free_up_to(id);
    if (free_up_to(id + 1) > free) return id + 1;
    return id + 1 +
           static_cast<Word>(
               base::first_not(static_cast<std::size_t>(last_ - id), [&](std::size_t ahead) {
                 return free_up_to(id + 1 + static_cast<Word>(ahead)) == free;
               }));
  }

 private:
  Word free_up_to(Word id) {
    Word free = id;
    for (Finder& rows : finders_) {
      rows.seek_from({{}, id + 1});
      free -= static_cast<Word>(rows.rank());
    }
    return free;
  }

  std::vector<Finder> finders_;
  Word count_ = 0;
  Word last_ = 0;
};

}  // namespace

Word most_dbkey(const Table& table) { return table.family != 0 ? kMostInFamily : kMostDbkey; }

void give_dbkeys(const View& view, const Table& table, value::Column& keys) {
  if (std::ranges::count(keys.words(), 0) == 0) return;
  std::optional<TakenIds> taken;
  if (table.family != 0) taken.emplace(view, table.family);
  const value::Column given = std::exchange(keys, value::Column{});
  std::set<Word> chosen{given.words().begin(), given.words().end()};
  chosen.erase(chosen.upper_bound(most_dbkey(table)), chosen.end());
  const bool reuses = taken && table.reuses_ids;
  Word last = reuses ? 0
                     : std::max(*chosen.rbegin(),
                                taken ? taken->last() : static_cast<Word>(view.trees.last_dbkey));
  const auto next = [&] {
    do {
      last = reuses ? taken->first_free_after(last) : last + 1;
    } while (chosen.contains(last));
    return last;
  };
  for (const Word key : given.words()) keys.push(key != 0 ? key : next());
}

}  // namespace reliquary::table
