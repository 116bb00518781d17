#include "store/postgres/pages.h"

#include <sys/mman.h>
#include <algorithm>
#include <utility>

namespace reliquary::store::postgres {
namespace {

constexpr std::size_t kMostAtOnce = 32;
constexpr std::uint64_t kMapBytes = std::uint64_t{64} << 20U;
/// Past this, memory is taken in huge pages: faults would otherwise be a third of a scan's time.
constexpr std::uint64_t kFewBytes = std::uint64_t{1} << 20U;

}  // namespace

std::string_view Pages::keep(std::string_view value) {
  if (written_ + value.size() >= map_end_) {
    if (!maps_.empty() && !file_) file_ = base::File::scratch();
    const std::uint64_t size = (value.size() / kMapBytes + 1) * kMapBytes;
    void* const map =
        file_ ? ::mmap(nullptr, size, PROT_READ, MAP_SHARED, file_->descriptor(),
                       static_cast<off_t>(map_end_))
              : ::mmap(nullptr, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (map == MAP_FAILED) throw std::bad_alloc{};
    maps_.emplace_back(static_cast<char*>(map), [size](char* it) { ::munmap(it, size); });
    if (!file_) ::madvise(maps_.back().get() + kFewBytes, size - kFewBytes, MADV_HUGEPAGE);
    written_ = map_start_ = std::exchange(map_end_, map_end_ + size);
  }
  char* const place = maps_.back().get() + (written_ - map_start_);
  file_ ? file_->write_at(written_, value) : void(value.copy(place, value.size()));
  written_ += value.size();
  return {place, value.size()};
}

void Pages::take(const Rows& rows) {
  for (int row = 0; row < rows.size(); ++row) {
    const std::string key{rows.bytes(row)};
    if (!known_.contains(key)) known_.emplace(key, Known{keep(rows.bytes(row, 1))});
  }
}

std::optional<std::string_view> Pages::get(Connection& connection, const std::string& table,
                                           std::string_view key) {
  const std::string wanted{key};
  if (!known_.contains(wanted)) {
    const std::size_t count = std::clamp<std::size_t>(2 * std::exchange(used_, 0), 1, kMostAtOnce);
    const std::string sql = fmt::format(
        "SELECT key, value FROM {} WHERE key >= $1::bytea ORDER BY key LIMIT {}", table, count);
    const auto take_next = [&] {
      const Rows rows = connection.receive();
      const bool is_enough =
          rows.size() > 0 && rows.bytes(0) <= key && key <= rows.bytes(rows.size() - 1);
      // The server finds the lot after these while we copy them.
      has_asked_ = looks_ahead_ && is_enough && count == kMostAtOnce;
      if (has_asked_) connection.send(sql, {std::string{rows.bytes(rows.size() - 1)} + '\0'});
      take(rows);
      return is_enough;
    };
    if (!std::exchange(has_asked_, false) || !take_next()) {
      connection.send(sql, {key});
      take_next();
    }
  }
  const auto found = known_.find(wanted);
  if (found == known_.end()) return std::nullopt;
  if (!std::exchange(found->second.is_used, true)) ++used_;
  return found->second.value;
}

}  // namespace reliquary::store::postgres
