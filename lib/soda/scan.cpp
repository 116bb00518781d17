#include "soda/scan.h"

#include <algorithm>

#include "table/sets.h"

namespace reliquary::soda {
namespace {

constexpr std::size_t kFirstBatch = 16;
constexpr std::size_t kLargestBatch = 512;

bool is_dry(const Scan::Lane& lane) { return lane.next == lane.rows.size() && !lane.has_ended; }

}  // namespace

void Scan::add_lane(table::ObjectId table, table::ObjectId tree, const table::ColumnList& columns,
                    std::size_t width) {
  lanes_.push_back({table, tree, &columns, {{}, value::Columns(width)}});
  reading_ = 0;
}

void Scan::start(std::string prefix, const table::Position& from) {
  prefix_ = std::move(prefix);
  key_ = from.key;
  id_ = from.id;
  reading_ = 0;
}

void Scan::pass(const table::Position& entry) {
  key_ = entry.key;
  // A record that is made again with the same key has been passed too.
  id_ = entry.key.empty() ? entry.id + 1 : table::kMostDbkey;
}

bool Scan::is_filled(std::uint64_t reading) const {
  return reading == reading_ && std::ranges::none_of(lanes_, is_dry);
}

void Scan::fill(table::Reading& reading, std::uint64_t number) {
  // A program that changes each record would have no use for more than one.
  const bool is_new = number != reading_;
  batch_ = is_new ? (reading_ == 0 ? kFirstBatch : 1) : std::min(2 * batch_, kLargestBatch);
  reading_ = 0;
  for (Lane& lane : lanes_) {
    if (is_new || is_dry(lane)) fill(lane, reading);
  }
  reading.view().store->confirm();
  reading_ = number;
}

void Scan::fill(Lane& lane, table::Reading& reading) {
  auto& [ids, columns] = lane.rows;
  ids.reset(value::Layout::words);
  lane.keys.reset(value::Layout::strings);
  lane.next = 0;
  table::Finder& entries = reading.finder(lane.tree);
  lane.has_ended = !entries.seek_from({key_, id_});
  if (lane.has_ended) return;
  entries.read_entries(batch_, ids, lane.keys);
  std::size_t count = ids.size();
  while (count > 0 && !lane.position(count - 1).key.starts_with(prefix_)) --count;
  lane.has_ended = count < ids.size();
  ids.erase(count, ids.size() - count);
  for (const std::size_t column : *lane.columns) columns[column].reset(columns[column].layout());
  reading.finder(lane.table).read_rows(ids.words(), *lane.columns, columns);
}

std::optional<std::size_t> Scan::take() {
  Lane* first = nullptr;
  for (Lane& lane : lanes_) {
    if (lane.next < lane.rows.size() &&
        (first == nullptr || lane.position(lane.next) < first->position(first->next)))
      first = &lane;
  }
  if (first == nullptr) return std::nullopt;
  pass(first->position(first->next++));
  return static_cast<std::size_t>(first - lanes_.data());
}

}  // namespace reliquary::soda
