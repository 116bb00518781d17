#include "store/postgres/pages.h"

#include <sys/mman.h>
#include <algorithm>
#include <utility>

namespace reliquary::store::postgres {
namespace {

constexpr std::size_t kMostAtOnce = 64;
constexpr std::size_t kMostHeld = std::size_t{64} << 20U;
constexpr std::uint64_t kMapBytes = std::uint64_t{64} << 20U;

}  // namespace

std::string_view Pages::spool(std::string_view value) {
  if (!file_) file_ = base::File::scratch();
  if (written_ + value.size() >= map_end_) {
    const std::uint64_t size = (value.size() / kMapBytes + 1) * kMapBytes;
    void* const map = ::mmap(nullptr, size, PROT_READ, MAP_SHARED, file_->descriptor(),
                             static_cast<off_t>(map_end_));
    if (map == MAP_FAILED) throw std::bad_alloc{};
    maps_.emplace_back(static_cast<char*>(map), [size](char* it) { ::munmap(it, size); });
    written_ = map_start_ = std::exchange(map_end_, map_end_ + size);
  }
  file_->write_at(written_, value);
  return {maps_.back().get() + (std::exchange(written_, written_ + value.size()) - map_start_),
          value.size()};
}

std::optional<std::string_view> Pages::get(Connection& connection, const std::string& table,
                                           std::string_view key) {
  const std::string wanted{key};
  if (!known_.contains(wanted)) {
    const std::size_t count = std::clamp<std::size_t>(2 * std::exchange(used_, 0), 1, kMostAtOnce);
    Rows rows = connection.query(
        fmt::format("SELECT key, value FROM {} WHERE key >= $1::bytea ORDER BY key LIMIT {}", table,
                    count),
        {key});
    const bool holds = held_bytes_ < kMostHeld;
    for (int row = 0; row < rows.size(); ++row) {
      const std::string each{rows.bytes(row)};
      if (!known_.contains(each))
        known_.emplace(each, Known{holds ? rows.bytes(row, 1) : spool(rows.bytes(row, 1))});
    }
    if (holds) held_bytes_ += held_.emplace_back(std::move(rows)).memory();
  }
  const auto found = known_.find(wanted);
  if (found == known_.end()) return std::nullopt;
  if (!std::exchange(found->second.is_used, true)) ++used_;
  return found->second.value;
}

}  // namespace reliquary::store::postgres
